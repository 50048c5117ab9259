title: Train and package a Hebrew pipeline
description: >-
  Fetches raw text and a treebank, teaches them to the analyser, evaluates it, and builds an installable package.
  Run `spacy project assets` and then `spacy project run all`. To use a local folder of sources, give each of the
  two commands `--vars.wikipedia FOLDER/hebrew-wikipedia --vars.knesset FOLDER/iahlt-knesset
  --vars.knesset_test FOLDER/iahlt-knesset`.

vars:
  wikipedia: https://raw.githubusercontent.com/NLPH/SVLM-Hebrew-Wikipedia-Corpus/c4ad51168f734f12b3fe9176e5ec9f94babef0fc
  knesset: https://raw.githubusercontent.com/IAHLT/UD_Hebrew-IAHLTKnesset/604cb05eacc95e2fc83a5b7b888815f22953b829
  knesset_test: https://raw.githubusercontent.com/IAHLT/UD_Hebrew-IAHLTKnesset/604cb05eacc95e2fc83a5b7b888815f22953b829
  config: configs/he/pipeline.cfg
  name: semitic_custom
  version: 1.0.0

directories: [assets, corpus, corpus/train, trained, packages]

assets:
  - dest: assets/wikipedia.txt
    url: ${vars.wikipedia}/SVLM_Hebrew_Wikipedia_Corpus.txt
    checksum: 1a6ff60feabd01bc139f1ddf2d752120
    description: Raw sentences from Hebrew Wikipedia (CC BY-SA 3.0)
  - dest: assets/train.conllu
    url: ${vars.knesset}/he_iahltknesset-ne-ud-train.conllu
    checksum: 423a23e54d3605965044ffca1ff39287
    description: The IAHLT Knesset treebank, training file (CC BY 4.0)
  - dest: assets/test.conllu
    url: ${vars.knesset_test}/he_iahltknesset-ne-ud-test.conllu
    checksum: 729ea169d9f0f944c15ee21fedaff34e
    description: The same treebank's test file

workflows:
  all: [convert, train, evaluate, package]

commands:
  - name: convert
    help: Turn the text and the treebank into DocBins
    script:
      - python -m spacy_semitic convert assets/wikipedia.txt --lang he -o corpus/train/raw.spacy
      - python -m spacy_semitic convert assets/train.conllu --lang he -o corpus/train/gold.spacy
      - python -m spacy_semitic convert assets/test.conllu --lang he -o corpus/test.spacy
    deps: [assets/wikipedia.txt, assets/train.conllu, assets/test.conllu]
    outputs: [corpus/train/raw.spacy, corpus/train/gold.spacy, corpus/test.spacy]

  - name: train
    help: Build the pipeline; semitic_morphology learns as it is initialised
    script:
      - python -m spacy assemble ${vars.config} trained/model --paths.train corpus/train
    deps: ["${vars.config}", corpus/train/raw.spacy, corpus/train/gold.spacy]
    outputs: [trained/model]

  - name: evaluate
    help: Measure prefixes, lemmas, tags and suffixes on the test file
    script:
      - python -m spacy benchmark accuracy trained/model corpus/test.spacy --output trained/scores.json
    deps: [trained/model, corpus/test.spacy]
    outputs: [trained/scores.json]

  - name: package
    help: Build a wheel that spacy.load opens by name
    script:
      - python -m spacy package trained/model packages --name ${vars.name} --version ${vars.version} --build wheel --force
    deps: [trained/model]
    outputs_no_cache: ["packages/he_${vars.name}-${vars.version}"]
