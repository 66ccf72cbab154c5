"""Sums the TAP cases in Meson's test log, and fails unless some passed and none failed."""

import json
import sys
from collections import Counter


def count_program(result: str, tap: str) -> Counter[str]:
    counts: Counter[str] = Counter()
    for line in tap.splitlines():
        if line.startswith("not ok"):
            counts["failed"] += 1
        elif line.startswith("ok"):
            counts["skipped" if "# SKIP" in line else "passed"] += 1

    # A crash or a time-out leaves no "not ok" behind.
    if result not in ("OK", "SKIP") and not counts["failed"]:
        counts["failed"] = 1
    return counts


def main(log_path: str) -> int:
    total: Counter[str] = Counter()
    with open(log_path, encoding="utf-8") as log:
        for entry in map(json.loads, log):
            total += count_program(entry["result"], entry["stdout"])
    print(f"{total['passed']} passed, {total['failed']} failed, {total['skipped']} skipped")
    return 0 if total["passed"] and not total["failed"] else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
