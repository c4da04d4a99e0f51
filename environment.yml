# Run `conda env create -f environment.yml`, then `conda activate matchscope`, then `matchscope`.
name: matchscope
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.14
  - pip
  - pip:
      - --editable .[dev]
