"""The far end of `Lab.run`: python -m benchmarks.worker MODULE FUNCTION JOB.json RESULT.json"""

import importlib
import json
import sys
from pathlib import Path

if __name__ == "__main__":
    module, function, job, result = sys.argv[1:]
    measure = getattr(importlib.import_module(f"benchmarks.{module}"), function)
    Path(result).write_text(json.dumps(measure(json.loads(Path(job).read_bytes()))), encoding="utf-8")
