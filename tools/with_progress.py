"""Run `pip install --verbose ...`, and show only how far the build is, or all if it fails."""

import re
import subprocess
import sys

NINJA_STEP = re.compile(r"\s*\[(\d+)/(\d+)\] ")
LOG_STEP_PERCENT = 10  # a log file cannot overwrite a line


def main(command: list[str]) -> int:
    is_terminal = sys.stderr.isatty()
    step = 1 if is_terminal else LOG_STEP_PERCENT
    lines, shown = [], -1
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace"
    ) as process:
        for line in process.stdout or ():
            lines.append(line)
            if match := NINJA_STEP.match(line):
                percent = 100 * int(match[1]) // int(match[2]) // step * step
                if percent != shown:
                    shown = percent
                    end = "\r" if is_terminal else "\n"
                    print(f"Compiling: {percent:3}%", end=end, file=sys.stderr, flush=True)
    if is_terminal and shown >= 0:
        print(file=sys.stderr)
    if process.returncode:
        sys.stderr.writelines(lines)
    return process.returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
