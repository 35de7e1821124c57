#!/bin/sh
# Retrains reader.onnx (`train.sh boxes`) or strips.onnx (`train.sh strips`) on Debian or Ubuntu.
# Further arguments go to train.py, such as --seed, --steps or --resume.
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
target/lettering-venv/bin/python models/lettering/train.py target/release/examples/lettering-samples "$@"
