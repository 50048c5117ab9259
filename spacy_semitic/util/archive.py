"""Opening a zip file, such as a model or a workbook, only if it unpacks to a bounded size."""

import io
import zipfile

from ..errors import SemiticError

#: An archive is refused if it unpacks past both this size and this ratio.
MAX_UNPACKED, MAX_RATIO = 32 << 20, 200


def open_archive(data: bytes, name: str, limit: int) -> zipfile.ZipFile:
    """Open the bytes of file ``name`` as a zip file.

    Raises:
        SemiticError: It unpacks to more than ``limit`` bytes, or is packed too tightly to be real data.
        zipfile.BadZipFile: It is no zip file, or not one packed by deflate.
    """
    archive = zipfile.ZipFile(io.BytesIO(data))
    members = archive.infolist()
    # The other methods are unpacked whole, whatever size the member states.
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise zipfile.BadZipFile("it is packed by another method than deflate")
    size = sum(member.file_size for member in members)
    if size > limit:
        raise SemiticError(f"{name} unpacks to more than the limit of {limit >> 30} GB")
    if size > max(MAX_UNPACKED, MAX_RATIO * len(data)):
        raise SemiticError(
            f"{name} unpacks past the limit of {MAX_UNPACKED >> 20} MB for a file packed {MAX_RATIO} to 1"
        )
    return archive
