"""Makes the README's picture from a real solution: python docs/make_picture.py (needs TeX, pdftoppm and matplotlib)."""

import subprocess
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

import symmodal as sm

with tempfile.TemporaryDirectory() as folder:
    sm.derive.expm("[5 0 0 4; 1 3 0 1; -1 0 3 -2; -1 0 0 1]").save(Path(folder, "page.pdf"))
    subprocess.run(["pdftoppm", "-r", "110", "-gray", "-png", "page.pdf", "page"], cwd=folder, check=True)
    pages = [Image.open(path).convert("L") for path in sorted(Path(folder).glob("page-*.png"))]

width, height = pages[0].size
top = (round(0.09 * width), round(0.07 * height), round(0.91 * width), round(0.615 * height))
halves = [ImageOps.expand(page.crop(top), 1, 170) for page in pages]
picture = Image.new("L", (2 * halves[0].width + 12, halves[0].height), 255)
for position, half in enumerate(halves):
    picture.paste(half, (position * (half.width + 12), 0))
picture.save(Path(__file__).with_name("page.png"), optimize=True)
