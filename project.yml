title: Train and package Hebrew and Arabic pipelines
description: >-
  The workflow `all` fetches raw Hebrew and a treebank, teaches them to the analyser, evaluates it, and packages it.
  Run `spacy project assets` and then `spacy project run all`. To use a local folder of sources, give each of the
  two commands `--vars.wikipedia FOLDER/hebrew-wikipedia --vars.knesset FOLDER/iahlt-knesset
  --vars.knesset_test FOLDER/iahlt-knesset`.

  The workflow `downstream` trains and packages two text classifiers and an entity recogniser that read the analyses,
  and scores each beside the same model without them. Run `spacy project assets --extra` and then
  `spacy project run downstream`. For local sources, add `--vars.banking FOLDER/arbanking77
  --vars.topics "FOLDER/knesset-topics/data/6 - Classification data" --vars.entities FOLDER/ud-hebrew-wiki
  --vars.entities_test FOLDER/ud-hebrew-wiki` to the variables above.

vars:
  wikipedia: https://raw.githubusercontent.com/NLPH/SVLM-Hebrew-Wikipedia-Corpus/c4ad51168f734f12b3fe9176e5ec9f94babef0fc
  knesset: https://raw.githubusercontent.com/IAHLT/UD_Hebrew-IAHLTKnesset/604cb05eacc95e2fc83a5b7b888815f22953b829
  knesset_test: https://raw.githubusercontent.com/IAHLT/UD_Hebrew-IAHLTKnesset/604cb05eacc95e2fc83a5b7b888815f22953b829
  topics: https://raw.githubusercontent.com/NitzanBarzilay/KnessetTopicClassification/991e46f0b93d3ea3fe1d8a18c64042fd558c1b2e/data/6%20-%20Classification%20data
  banking: https://raw.githubusercontent.com/SinaLab/ArBanking77/2e3a5639e254bc28828ed0af6d3059d64d3b97fc
  entities: https://raw.githubusercontent.com/UniversalDependencies/UD_Hebrew-IAHLTwiki/29402e7c2727fb8fd181ab3ad1a800561fbff69a
  entities_test: https://raw.githubusercontent.com/UniversalDependencies/UD_Hebrew-IAHLTwiki/29402e7c2727fb8fd181ab3ad1a800561fbff69a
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
  - dest: assets/topics.csv
    url: ${vars.topics}/full_classification_df.csv
    checksum: e1e263e2ace66f0e3a46227ebf44d632
    description: Knesset quotes with their topics (no licence is stated)
    extra: true
  - dest: assets/banking-train.csv
    url: ${vars.banking}/data/Banking77_Arabized_MSA_PAL_val.csv
    checksum: 308dde78bb2ec948cf7c0793bc891bd2
    description: ArBanking77's validation file, in Standard and Palestinian Arabic (CC BY-SA 4.0)
    extra: true
  - dest: assets/banking-test.csv
    url: ${vars.banking}/data/Banking77_Arabized_MSA_test.csv
    checksum: 5b4f172e7c71a6f3809cdb89c9df3afe
    description: Its test file in Standard Arabic
    extra: true
  - dest: assets/entities-train.conllu
    url: ${vars.entities}/he_iahltwiki-ud-dev.conllu
    checksum: 8bc5f97c737341ec6bda36c06465bcb2
    description: The IAHLT Wikipedia treebank's dev file, which marks entities (CC BY-SA 4.0)
    extra: true
  - dest: assets/entities-test.conllu
    url: ${vars.entities_test}/he_iahltwiki-ud-test.conllu
    checksum: e23182bc6003cd26b99a0e5118dea9df
    description: Its test file
    extra: true

workflows:
  all: [convert, train, evaluate, package]
  downstream: [label, he-textcat, ar-textcat, he-ner, package-downstream]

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

  - name: label
    help: Turn the labelled texts into DocBins to train on, to choose the best step by, and to test on
    script:
      - python scripts/labelled_docs.py he assets/topics.csv --text QuoteText --label Tag --skip בלי -o corpus/he-textcat/train=3 corpus/he-textcat/dev corpus/he-textcat/test=2
      - python scripts/labelled_docs.py ar assets/banking-train.csv -o corpus/ar-textcat/train=4 corpus/ar-textcat/dev
      - python scripts/labelled_docs.py ar assets/banking-test.csv -o corpus/ar-textcat/test
      # In two blocks, since the sentences of an article share their names.
      - python scripts/labelled_docs.py he assets/entities-train.conllu -o corpus/he-ner/train=260 corpus/he-ner/dev=88
      - python scripts/labelled_docs.py he assets/entities-test.conllu -o corpus/he-ner/test
    deps: [scripts/labelled_docs.py, assets/topics.csv, assets/banking-train.csv, assets/banking-test.csv, assets/entities-train.conllu, assets/entities-test.conllu]
    outputs: [corpus/he-textcat, corpus/ar-textcat, corpus/he-ner]

  - name: he-textcat
    help: Train a Hebrew topic classifier with our attributes and without, and score both on the test set
    script:
      - python -m spacy train configs/he/textcat.cfg -o trained/he-textcat --paths.train corpus/he-textcat/train.spacy --paths.dev corpus/he-textcat/dev.spacy
      - python -m spacy train configs/baseline_textcat.cfg --nlp.lang he -o trained/he-textcat-baseline --paths.train corpus/he-textcat/train.spacy --paths.dev corpus/he-textcat/dev.spacy
      - python -m spacy benchmark accuracy trained/he-textcat/model-best corpus/he-textcat/test.spacy -o trained/he-textcat.json
      - python -m spacy benchmark accuracy trained/he-textcat-baseline/model-best corpus/he-textcat/test.spacy -o trained/he-textcat-baseline.json
    deps: [configs/he/textcat.cfg, configs/baseline_textcat.cfg, corpus/he-textcat]
    outputs: [trained/he-textcat, trained/he-textcat.json, trained/he-textcat-baseline.json]

  - name: ar-textcat
    help: Train an Arabic intent classifier with our attributes and without, and score both on the test set
    script:
      - python -m spacy train configs/ar/textcat.cfg -o trained/ar-textcat --paths.train corpus/ar-textcat/train.spacy --paths.dev corpus/ar-textcat/dev.spacy
      - python -m spacy train configs/baseline_textcat.cfg --nlp.lang ar -o trained/ar-textcat-baseline --paths.train corpus/ar-textcat/train.spacy --paths.dev corpus/ar-textcat/dev.spacy
      - python -m spacy benchmark accuracy trained/ar-textcat/model-best corpus/ar-textcat/test.spacy -o trained/ar-textcat.json
      - python -m spacy benchmark accuracy trained/ar-textcat-baseline/model-best corpus/ar-textcat/test.spacy -o trained/ar-textcat-baseline.json
    deps: [configs/ar/textcat.cfg, configs/baseline_textcat.cfg, corpus/ar-textcat]
    outputs: [trained/ar-textcat, trained/ar-textcat.json, trained/ar-textcat-baseline.json]

  - name: he-ner
    help: Train a Hebrew entity recogniser with our attributes and without, and score both on the test set
    script:
      - python -m spacy train configs/he/ner.cfg -o trained/he-ner --paths.train corpus/he-ner/train.spacy --paths.dev corpus/he-ner/dev.spacy
      - python -m spacy train configs/baseline_ner.cfg --nlp.lang he -o trained/he-ner-baseline --paths.train corpus/he-ner/train.spacy --paths.dev corpus/he-ner/dev.spacy
      - python -m spacy benchmark accuracy trained/he-ner/model-best corpus/he-ner/test.spacy -o trained/he-ner.json
      - python -m spacy benchmark accuracy trained/he-ner-baseline/model-best corpus/he-ner/test.spacy -o trained/he-ner-baseline.json
    deps: [configs/he/ner.cfg, configs/baseline_ner.cfg, corpus/he-ner]
    outputs: [trained/he-ner, trained/he-ner.json, trained/he-ner-baseline.json]

  - name: package-downstream
    help: Build the wheels he_topics, ar_intents and he_entities
    script:
      - python -m spacy package trained/he-textcat/model-best packages --name topics --version ${vars.version} --build wheel --force
      - python -m spacy package trained/ar-textcat/model-best packages --name intents --version ${vars.version} --build wheel --force
      - python -m spacy package trained/he-ner/model-best packages --name entities --version ${vars.version} --build wheel --force
    deps: [trained/he-textcat, trained/ar-textcat, trained/he-ner]
