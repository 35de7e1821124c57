"""Trains a text reader on pictures from `lettering-samples`, and writes it as ONNX."""

import argparse
import struct
import subprocess
from collections.abc import Iterator
from pathlib import Path
from random import Random

import numpy as np
import onnx
import torch
from torch import Tensor, nn

HERE = Path(__file__).parent
ALPHABET = (HERE / "alphabet.txt").read_text(encoding="utf-8").rstrip("\n")
CLASSES = len(ALPHABET) + 1  # class 0 is CTC's blank
HEIGHT = 32
# Imitating it is far slower than full precision.
HAS_BFLOAT = "avx512_bf16" in Path("/proc/cpuinfo").read_text()
BATCH = 48
POOL = 24 * BATCH  # samples sorted by width together, so that a batch holds little padding
WIDTH_STEP = 16  # few distinct shapes, so that the convolution kernels are compiled once

# For each kind of sample: the file of weights, the steps to train for, and the weights to start from.
RECIPES = {"boxes": ("reader.onnx", 56000, None), "strips": ("strips.onnx", 16000, "reader.onnx")}

Sample = tuple[np.ndarray, str]


def layer(inputs: int, outputs: int, pool: tuple[int, int] | None) -> list[nn.Module]:
    shrink = [nn.MaxPool2d(pool)] if pool else []
    return [nn.Conv2d(inputs, outputs, 3, padding=1, bias=False), *shrink, nn.BatchNorm2d(outputs), nn.ReLU()]


class Reader(nn.Module):
    """Convolutions, then an LSTM. Each column of 4 pixels gives two symbols: a stacked fraction is narrow."""

    def __init__(self) -> None:
        super().__init__()
        self.look = nn.Sequential(
            nn.Conv2d(1, 16, 4, stride=2, padding=1, bias=False),
            nn.BatchNorm2d(16),
            nn.ReLU(),
            *layer(16, 32, (2, 2)),
            *layer(32, 64, None),
            *layer(64, 64, (2, 1)),
            nn.Conv2d(64, 128, (4, 3), padding=(0, 1), bias=False),
            nn.BatchNorm2d(128),
            nn.ReLU(),
        )
        self.context = nn.LSTM(128, 64, bidirectional=True)
        self.name = nn.Linear(128 + 128, 2 * CLASSES)

    def forward(self, pictures: Tensor) -> Tensor:
        """From (batch, 1, 32, width) to log probabilities of shape (batch, width / 2, classes)."""
        with torch.autocast("cpu", enabled=self.training and HAS_BFLOAT):
            seen = self.look(pictures)
        columns = seen.float()[:, :, 0].permute(2, 0, 1)
        scores = self.name(torch.cat([columns, self.context(columns)[0]], 2))
        return scores.permute(1, 0, 2).reshape(pictures.shape[0], -1, CLASSES).log_softmax(2)


def samples(renderer: Path, kind: str, fonts: str, seed: int) -> Iterator[Sample]:
    command = [str(renderer), kind, fonts, str(seed)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, pipesize=1 << 20) as process:
        assert process.stdout
        while header := process.stdout.read(4):
            width, length = struct.unpack("<HH", header)
            label = process.stdout.read(length).decode()
            yield np.frombuffer(process.stdout.read(width * HEIGHT), np.uint8).reshape(HEIGHT, width), label
    raise SystemExit(f"{renderer} stopped")


def batches(source: Iterator[Sample], seed: int) -> Iterator[tuple[Tensor, list[str]]]:
    order = Random(seed)
    while True:
        pool = sorted((next(source) for _ in range(POOL)), key=lambda sample: sample[0].shape[1])
        for start in order.sample(range(0, POOL, BATCH), POOL // BATCH):
            batch = pool[start : start + BATCH]
            width = -(-batch[-1][0].shape[1] // WIDTH_STEP) * WIDTH_STEP
            pictures = np.zeros((BATCH, 1, HEIGHT, width), np.float32)
            for row, (picture, _) in zip(pictures, batch, strict=True):
                row[0, :, : picture.shape[1]] = picture / 255
            yield torch.from_numpy(pictures), [label for _, label in batch]


def loss_of(scores: Tensor, labels: list[str]) -> Tensor:
    symbols = torch.tensor([ALPHABET.find(c) + 1 for label in labels for c in label], dtype=torch.long)
    steps, lengths = torch.full((len(labels),), scores.shape[1]), torch.tensor([len(s) for s in labels])
    total = nn.functional.ctc_loss(scores.transpose(0, 1), symbols, steps, lengths, 0, "sum", True)
    return total / len(labels)


def accuracy(reader: Reader, test: list[tuple[Tensor, list[str]]]) -> float:
    """The share of samples read exactly."""
    reader.eval()
    right = []
    with torch.no_grad():
        for pictures, labels in test:
            for path, label in zip(reader(pictures).argmax(2), labels, strict=True):
                right.append("".join(ALPHABET[i - 1] for i in path.unique_consecutive() if i) == label)
    return float(np.mean(right))


def export(reader: Reader, path: Path) -> None:
    reader.eval()
    unfinished = path.with_suffix(".part")
    torch.onnx.export(
        reader,
        (torch.zeros(1, 1, HEIGHT, 64),),
        unfinished,
        input_names=["picture"],
        output_names=["scores"],
        dynamic_axes={"picture": {3: "width"}, "scores": {1: "steps"}},
        dynamo=False,
    )
    unfinished.replace(path)


def load(reader: Reader, path: Path, pictures: Iterator[tuple[Tensor, list[str]]]) -> None:
    """Takes exported weights back. Export folds a batch norm into the convolution just before it; such a
    norm is set to pass on what it gets from pictures like those that the weights were trained on."""
    graph = onnx.load(path).graph
    stored = {own.name: torch.tensor(onnx.numpy_helper.to_array(own)) for own in graph.initializer}

    def weights(operation: str) -> list[list[Tensor]]:
        nodes = (node for node in graph.node if node.op_type == operation)
        return [[stored[name] for name in node.input if name in stored] for node in nodes]

    convolutions, seen = iter(weights("Conv")), torch.cat([next(pictures)[0][..., :32] for _ in range(8)])
    with torch.no_grad():
        for i, step in enumerate(reader.look.eval()):
            if isinstance(step, nn.Conv2d):
                weight, *folded = next(convolutions)
                step.weight.copy_(weight)
            elif isinstance(step, nn.BatchNorm2d) and not folded:
                own = {name: stored.get(f"look.{i}.{name}", old) for name, old in step.state_dict().items()}
                step.load_state_dict(own)
            elif isinstance(step, nn.BatchNorm2d):
                mean, variance = seen.mean((0, 2, 3)), seen.var((0, 2, 3))
                step.running_mean, step.running_var = mean, variance
                step.weight.copy_((variance + step.eps).sqrt())
                step.bias.copy_(folded[0] + mean)
            seen = step(seen)
        inputs, loops, biases = weights("LSTM")[0][:3]
        for way, suffix in enumerate(["", "_reverse"]):
            parts = [inputs[way], loops[way], *biases[way].chunk(2)]
            for name, part in zip(["weight_ih", "weight_hh", "bias_ih", "bias_hh"], parts, strict=True):
                gates = part.chunk(4)  # ONNX orders them input, output, forget, cell
                getattr(reader.context, f"{name}_l0{suffix}").copy_(
                    torch.cat([gates[i] for i in (0, 2, 3, 1)])
                )
        # Symbols that have since joined the alphabet start as unlikely.
        known = len(stored["name.bias"]) // 2
        reader.name.bias.fill_(-4)
        reader.name.weight.view(2, CLASSES, -1)[:, :known] = weights("MatMul")[0][0].T.reshape(2, known, -1)
        reader.name.bias.view(2, CLASSES)[:, :known] = stored["name.bias"].view(2, known)


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("renderer", type=Path)
    cli.add_argument("kind", choices=RECIPES)
    cli.add_argument("--out", type=Path)
    cli.add_argument("--steps", type=int)
    cli.add_argument("--seed", type=int, default=1)
    cli.add_argument("--resume", action="store_true", help="go on from the present weights, more gently")
    args = cli.parse_args()
    name, steps, start = RECIPES[args.kind]
    start, rate = (name, 1.2e-3) if args.resume else (start, 2.5e-3)
    args.out, args.steps = args.out or HERE / name, args.steps or steps
    torch.manual_seed(args.seed)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    held_out = batches(samples(args.renderer, args.kind, "held-out", args.seed), args.seed)
    test = [next(held_out) for _ in range(80)]
    reader = Reader()
    if start:
        kind = args.kind if args.resume else "boxes"
        load(reader, HERE / start, batches(samples(args.renderer, kind, "train", args.seed), args.seed))
    reader = reader.to(memory_format=torch.channels_last)  # type: ignore[call-overload]
    optimizer = torch.optim.AdamW(reader.parameters(), weight_decay=0.03, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimizer, rate, total_steps=args.steps, pct_start=0.03)
    training = batches(samples(args.renderer, args.kind, "train", args.seed), args.seed)
    for step in range(1, args.steps + 1):
        pictures, labels = next(training)
        optimizer.zero_grad()
        loss_of(reader.train()(pictures), labels).backward()
        nn.utils.clip_grad_norm_(reader.parameters(), 10)
        optimizer.step()
        schedule.step()
        if step % 2000 == 0 or step == args.steps:
            print(f"step {step}: {accuracy(reader, test):.3f} read exactly in held-out fonts", flush=True)
            export(reader, args.out)


if __name__ == "__main__":
    main()
