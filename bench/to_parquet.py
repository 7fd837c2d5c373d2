"""to_parquet.py IN.csv OUT.parquet: the same table as Polars writes it, in groups of 131,072 rows."""
import sys

import polars

polars.read_csv(sys.argv[1]).write_parquet(sys.argv[2], row_group_size=131_072)
