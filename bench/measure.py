"""measure.py COMMAND...: runs it, then prints its wall seconds and peak megabytes on a last line."""
import resource
import subprocess
import sys
import time

started = time.perf_counter()
code = subprocess.run(sys.argv[1:], stderr=subprocess.STDOUT, check=False).returncode
seconds = time.perf_counter() - started
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(f"\n{seconds:.3f} {peak / 1e6:.0f}")
sys.exit(code)
