# conda env create -f environment.yml && conda activate matchscope && matchscope
name: matchscope
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.14
  - pip
  - pip:
      - --editable .[dev]
