"""Root identification: analysed tokens in, the roots of each out."""
