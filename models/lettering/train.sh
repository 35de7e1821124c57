#!/bin/sh
# Retrains reader.onnx (`train.sh boxes`), strips.onnx (`train.sh strips`) or segmenter.onnx (`train.sh sheets`)
# on Debian or Ubuntu. Further arguments, such as --seed or --steps, go to train.py or to segment.py.
set -eu
cd "$(dirname "$0")/../.."
packages="$(grep -v '^#' models/lettering/fonts.tsv | cut -f3 | sort -u) wamerican wngerman wfrench wspanish witalian"
# shellcheck disable=SC2086
if ! dpkg -s $packages >/dev/null 2>&1; then
    [ "$(id -u)" = 0 ] && as_root= || as_root=sudo
    $as_root apt-get update
    $as_root apt-get install -y $packages
fi
python3 -m venv target/lettering-venv
target/lettering-venv/bin/pip install -r models/lettering/requirements.txt
cargo build --locked --release --example lettering-samples
script=train.py
if [ "${1-}" = sheets ]; then
    script=segment.py
    shift
fi
target/lettering-venv/bin/python "models/lettering/$script" target/release/examples/lettering-samples "$@"
