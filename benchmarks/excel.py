"""The time of a call from the Excel add-in to Python, over real COM under Wine.

Run: python benchmarks/excel.py [DOWNLOAD.zip]. Without a zip, it builds the download first.

The add-in's VBA runs in an interpreter written in Python, which is far slower than Excel's. So the
figure that counts is the time in COM and in our Python, summed over all exchanges of a call.
"""

import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tests.windows.download import LAB_FOLDER, built_download, install, played, unpack
from tests.windows.wine import is_installed, running_wine


def main(arguments: list[str]) -> None:
    if not is_installed():
        sys.exit("Wine is not installed.")
    with tempfile.TemporaryDirectory() as folder, running_wine(Path(folder, "prefix")) as wine:
        unpack(wine, Path(arguments[0]) if arguments else built_download(Path(folder)))
        status, said = install(wine, "--folder", LAB_FOLDER)
        if status:
            sys.exit(said)
        timings = played(wine, "timings")
    _, plain, _ = next(iter(timings.values()))
    print("| Call | Exchanges | COM and Python, ms | Times the plain call | With the VBA, ms |")
    print("| --- | ---: | ---: | ---: | ---: |")
    for title, (exchanges, seconds, whole) in timings.items():
        figures = (
            f"{exchanges:.0f} | {seconds * 1e3:.1f} | {seconds / plain:.1f} | {whole * 1e3:.0f}"
        )
        print(f"| {title} | {figures} |")


if __name__ == "__main__":
    main(sys.argv[1:])
