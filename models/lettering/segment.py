"""Trains the network that tells what each spot of a sheet's ink is for, and writes it as ONNX."""

import argparse
import subprocess
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

SIDE, CELLS = 192, 96  # as in render/sheet/canvas.rs
# Each role, with its weight in the loss. The rare ones are otherwise never learned.
INKS = {
    "letter": 1.3,
    "outline": 1,
    "hidden": 2,
    "thin": 0.6,
    "center": 1,
    "hatch": 2,
    "symbol": 3,
    "form": 0.6,
}
REGIONS = ["word", "arrow"]  # each has a vector too
ROLES = len(INKS) + len(REGIONS)
PLANES = ROLES + 2 * len(REGIONS)
WIDTHS = [16, 32, 48, 64, 80]  # at a half of the picture's size, a quarter, and so on
BATCH = 8
FAINTEST = 0.08  # darkness; a cell that is paler has no role to learn

Batch = tuple[Tensor, Tensor]


def layer(inputs: int, outputs: int, size: int = 3, stride: int = 1) -> nn.Sequential:
    convolution = nn.Conv2d(inputs, outputs, size, stride, (size - 1) // 2, bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))


def doubled(planes: Tensor) -> Tensor:
    return functional.interpolate(planes, scale_factor=2.0)


class Segmenter(nn.Module):
    """A U-Net whose answer has a cell for each two by two pixels."""

    def __init__(self) -> None:
        super().__init__()
        steps = list(zip(WIDTHS, WIDTHS[1:], strict=False))
        self.stem = layer(1, WIDTHS[0], 6, 2)
        self.down = nn.ModuleList(nn.Sequential(layer(a, b, 3, 2), layer(b, b)) for a, b in steps)
        self.narrow = nn.ModuleList(nn.Conv2d(b, a, 1) for a, b in steps)
        self.up = nn.ModuleList(layer(a, max(a, 24)) for a, _ in steps)
        self.name = nn.Conv2d(24, PLANES, 1)
        self.hint = nn.ModuleList(nn.Conv2d(width, PLANES, 1) for width in WIDTHS[1:3])

    def forward(self, pictures: Tensor) -> Tensor:
        """From (batch, 1, height, width), in multiples of 32, to each role's log odds and the vectors."""
        levels = [self.stem(pictures)]
        for step in self.down:
            levels.append(step(levels[-1]))
        for i in reversed(range(len(self.up))):
            levels[i] = self.up[i](levels[i] + doubled(self.narrow[i](levels[i + 1])))
        # The finest level is too narrow to carry all that the coarser ones know.
        return self.name(levels[0]) + doubled(self.hint[0](levels[1]) + doubled(self.hint[1](levels[2])))


def batches(renderer: Path, fonts: str, seed: int) -> Iterator[Batch]:
    size = SIDE * SIDE + PLANES * CELLS * CELLS
    command = [str(renderer), "sheets", fonts, str(seed)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, pipesize=1 << 20) as process:
        assert process.stdout
        while data := process.stdout.read(BATCH * size):
            records = torch.from_numpy(np.frombuffer(data, np.uint8).reshape(BATCH, size).copy())
            pictures = records[:, : SIDE * SIDE].reshape(BATCH, 1, SIDE, SIDE) / 255
            labels = records[:, SIDE * SIDE :].view(torch.int8).reshape(BATCH, PLANES, CELLS * CELLS)
            yield pictures.contiguous(memory_format=torch.channels_last), labels.transpose(1, 2)
    raise SystemExit(f"{renderer} stopped")


def cells(segmenter: Segmenter, batch: Batch) -> tuple[Tensor, Tensor, Tensor]:
    """The answers, the labels and the darkness, with a row for each cell."""
    pictures, labels = batch
    answers = segmenter(pictures).permute(0, 2, 3, 1).reshape(-1, PLANES)
    return answers, labels.reshape(-1, PLANES) / 127, functional.max_pool2d(pictures, 2).flatten()


def loss_of(answers: Tensor, labels: Tensor, dark: Tensor) -> Tensor:
    entropy, inks = functional.binary_cross_entropy_with_logits, len(INKS)
    inked = (dark > FAINTEST).nonzero()[:, 0]
    weights = dark[inked, None].sqrt() * torch.tensor(list(INKS.values()))
    total = entropy(answers[inked, :inks], labels[inked, :inks], weights, reduction="sum")
    # Arrowheads are few cells, and every dimension hangs on them.
    weights = torch.tensor([1.5, 4.0])
    total = total + entropy(answers[:, inks:ROLES], labels[:, inks:ROLES], weights, reduction="sum")
    for k, weight in enumerate([1.0, 15.0]):
        within, vector = labels[:, inks + k].nonzero()[:, 0], slice(ROLES + 2 * k, ROLES + 2 * k + 2)
        total = total + weight * (answers[within, vector] - labels[within, vector]).abs().sum()
    return total / len(dark)


def scores(segmenter: Segmenter, test: list[Batch]) -> str:
    """Each role's F1, over the cells that are inked."""
    with torch.no_grad():
        parts = zip(*(cells(segmenter.eval(), batch) for batch in test), strict=True)
    answers, labels, dark = (torch.cat(part) for part in parts)
    said, true = answers[dark > 0.3, :ROLES] > 0, labels[dark > 0.3, :ROLES] > 0
    shares = 2 * (said & true).sum(0) / (said.sum(0) + true.sum(0))
    return ", ".join(f"{name} {share:.3f}" for name, share in zip([*INKS, *REGIONS], shares, strict=True))


def evened(step: Tensor) -> Tensor:
    """A step with all its singular values brought near one, as the Muon optimizer takes it.
    On so small a budget it learns about twice as fast as Adam."""
    flat = step.flatten(1)
    flat = flat / (flat.norm() + 1e-9)
    for _ in range(5):
        square = flat @ flat.T
        flat = 3.4445 * flat + (2.0315 * square @ square - 4.775 * square) @ flat
    return flat.view(step.shape)


def export(segmenter: Segmenter, path: Path) -> None:
    unfinished = path.with_suffix(".part")
    torch.onnx.export(
        segmenter.eval(),
        (torch.zeros(1, 1, 64, 64),),
        unfinished,
        input_names=["picture"],
        output_names=["roles"],
        dynamic_axes={"picture": {2: "height", 3: "width"}, "roles": {2: "rows", 3: "columns"}},
        dynamo=False,
    )
    unfinished.replace(path)


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("renderer", type=Path)
    cli.add_argument("--out", type=Path, default=Path(__file__).parent / "segmenter.onnx")
    cli.add_argument("--steps", type=int, default=12000)
    cli.add_argument("--pace", type=float, default=1, help="the share of the full learning rate")
    cli.add_argument("--seed", type=int, default=1)
    cli.add_argument(
        "--state", type=Path, help="keep the weights here too, and start from them if they exist"
    )
    args = cli.parse_args()
    torch.manual_seed(args.seed)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    held_out, training = (batches(args.renderer, fonts, args.seed) for fonts in ("held-out", "train"))
    test = [next(held_out) for _ in range(30)]
    segmenter = Segmenter().to(memory_format=torch.channels_last)  # type: ignore[call-overload]
    if args.state and args.state.exists():
        segmenter.load_state_dict(torch.load(args.state))
    kernels = {own: torch.zeros_like(own) for own in segmenter.parameters() if own.shape[2:] == (3, 3)}
    optimizer = torch.optim.AdamW(
        [own for own in segmenter.parameters() if own not in kernels], weight_decay=0
    )
    for step in range(1, args.steps + 1):
        pace = args.pace * min(step / 50, 1, 1.2 * (1 - step / args.steps) + 0.01)
        segmenter.zero_grad()
        loss_of(*cells(segmenter.train(), next(training))).backward()
        optimizer.param_groups[0]["lr"] = 4e-3 * pace
        optimizer.step()
        with torch.no_grad():
            for kernel, momentum in kernels.items():
                momentum.lerp_(kernel.grad, 0.08)
                kernel.mul_(1 - 3e-4 * pace).sub_(evened(kernel.grad.lerp(momentum, 0.92)), alpha=0.01 * pace)
        if step % 1000 == 0 or step == args.steps:
            print(f"step {step}, F1 in held-out fonts: {scores(segmenter, test)}", flush=True)
            export(segmenter, args.out)
            if args.state:
                torch.save(segmenter.state_dict(), args.state)


if __name__ == "__main__":
    main()
