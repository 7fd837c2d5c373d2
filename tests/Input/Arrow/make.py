"""Writes types.parquet. Run it in this folder, with pyarrow installed."""
from datetime import date, datetime, time
from decimal import Decimal

import pyarrow as pa
import pyarrow.parquet as pq

table = pa.table({
    "id": ["a", "b", "c"],
    "age": pa.array([Decimal("25.999"), Decimal(26), Decimal("35.5")], pa.decimal128(9, 3)),
    "housing": pa.array(["owner", "tenant", "owner"]).dictionary_encode(),
    "wide": pa.array([Decimal("123456789012.5"), Decimal("-1e-18"), Decimal("1.234")], pa.decimal128(38, 18)),
    "day": [date(2024, 2, 29), date(1950, 1, 2), None],
    "stamp": pa.array([datetime(2024, 1, 31, 23, 59, 58, 123000), datetime(1965, 6, 1), None], pa.timestamp("ns")),
    "time": [time(13, 5), time(0, 0, 0, 250000), None],
    "nothing": pa.nulls(3),
    "truth": [True, False, None],
})
pq.write_table(table, "types.parquet", compression="zstd", data_page_version="2.0")
