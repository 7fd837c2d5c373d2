using System.Runtime.CompilerServices;

namespace Scorecards.Tests;

/// <summary>What a budget counts, and what it drops first.</summary>
public sealed class MemoryBudgetTests
{
    /// <summary>The size of a slice's cells and of each value here. Bookkeeping is small beside it.</summary>
    private const int Unit = 100_000;
    private const long Gibibyte = 1L << 30;

    [Theory]
    [InlineData(2, 1, 0.5)]
    [InlineData(6, 2, 1)]
    [InlineData(64, 16, 1)]
    public void The_default_follows_the_memory_of_the_machine(int memory, int limit, double cells)
    {
        var budget = MemoryBudget.ForMemory(memory * Gibibyte);
        Assert.Equal(limit * Gibibyte, budget.LimitBytes);
        Assert.Equal(cells * Gibibyte, budget.CellLimitBytes);
    }

    [Fact]
    public void Repeated_passes_read_again_only_the_partitions_that_do_not_fit()
    {
        var job = new Job(BudgetFor(units: 6), partitions: 10);
        job.Pass("codes");
        for (var pass = 0; pass < 50; pass++)
        {
            Assert.Equal(4, job.Pass("codes"));
        }
    }

    [Fact]
    public void Cells_go_before_the_codes_that_every_pass_reads()
    {
        var job = new Job(BudgetFor(units: 4), partitions: 4);
        Assert.Equal(4, job.Pass());
        Assert.Equal(2, job.Pass());

        job.Pass("codes");
        Assert.Equal(0, job.Pass("codes"));
        Assert.Equal(4, job.Pass());
    }

    [Fact]
    public void What_is_stale_goes_before_cells()
    {
        var job = new Job(BudgetFor(units: 6), partitions: 2);
        job.Pass("old scores");
        for (var pass = 0; pass < 40; pass++)
        {
            job.Pass("codes");
        }

        job.Pass("new scores");
        Assert.Equal(0, job.Pass());
        Assert.Equal(0, job.Pass("codes", "new scores"));
    }

    [Theory]
    [InlineData(15, 0)]
    [InlineData(16, 2)]
    public void Codes_of_few_bins_are_packed_before_any_partition_is_read_again(byte highest, int readAgain)
    {
        var job = new Job(BudgetFor(units: 2), partitions: 4);
        var codes = Enumerable.Range(0, Unit).Select(row => (byte)(row % (highest + 1))).ToArray();
        job.Pass(Use);

        Assert.Equal(readAgain, job.Pass(Use));

        void Use(Partition rows)
        {
            var held = rows.Derive("codes", version: "", () =>
            {
                rows.Load(["x"]);
                return new HeldCodes([.. codes]);
            });
            Assert.Equal(codes, held.OfRows());
        }
    }

    [Fact]
    public void Packed_codes_of_any_length_come_back_as_they_were()
    {
        var random = new Random(4);
        for (var rows = 2; rows < 300; rows++)
        {
            byte[] codes = [.. Enumerable.Range(0, rows).Select(_ => (byte)random.Next(16))];
            Assert.Equal(codes, ((HeldCodes)new HeldCodes([.. codes]).Packed()!).OfRows());
        }
    }

    [Fact]
    public void What_is_quick_to_make_again_goes_before_cells()
    {
        var job = new Job(BudgetFor(units: 4), partitions: 2);
        job.Pass("codes");
        job.Pass(rows => rows.Derive("scores", version: "", () => new byte[Unit], isQuick: true));

        Assert.Equal(0, job.Pass());
        Assert.Equal(0, job.Pass("codes"));
    }

    [Fact]
    public void An_idle_job_gives_way_to_a_busy_one_and_can_come_back()
    {
        var budget = BudgetFor(units: 4);
        Job[] jobs = [new(budget, partitions: 4), new(budget, partitions: 4)];
        foreach (var job in jobs.Concat(jobs))
        {
            for (var pass = 0; pass < 3; pass++)
            {
                job.Pass("codes");
            }

            Assert.Equal(0, job.Pass("codes"));
        }
    }

    [Fact]
    public void Two_busy_jobs_do_not_take_from_each_other()
    {
        var budget = BudgetFor(units: 6);
        var first = new Job(budget, partitions: 4);
        var second = new Job(budget, partitions: 4);
        first.Pass("codes");
        second.Pass("codes");
        for (var pass = 0; pass < 10; pass++)
        {
            Assert.Equal(0, first.Pass("codes"));
            Assert.Equal(2, second.Pass("codes"));
        }
    }

    [Fact]
    public void Jobs_on_many_threads_never_pass_the_budget_and_give_it_all_back()
    {
        var budget = BudgetFor(units: 7);
        Parallel.For(0, 8, seed =>
        {
            var random = new Random(seed);
            var job = new Job(budget, partitions: 3);
            for (var pass = 0; pass < 40; pass++)
            {
                job.Pass($"value {random.Next(3)}");
                Assert.InRange(budget.UsedBytes, 0, budget.LimitBytes);
            }

            job.End();
        });
        Assert.Equal(0, budget.UsedBytes);
    }

    [Fact]
    public void The_size_of_a_value_is_what_the_runtime_allocated_for_it()
    {
        Make();
        var before = GC.GetAllocatedBytesForCurrentThread();
        var value = Make();
        var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        Assert.Equal(allocated, HeapSize.Objects(value).Values.Sum());

        static object[] Make()
        {
            var codes = new byte[1001];
            var sample = new SampleRows(new ushort[1001], codes, new double[1001]);
            var cells = new CardCells[] { new(codes), new(new byte[7], new double[7]) };
            return [sample, cells, new Tally[5], new string('x', 50)];
        }
    }

    [Fact]
    public void An_array_that_two_values_share_counts_once_and_until_both_are_gone()
    {
        var budget = new MemoryBudget(long.MaxValue);
        using var partition = new Partition(new CountedSlice(), budget);
        var shared = new byte[Unit];

        Keep("first", "1", shared);
        Keep("second", "1", new CardCells[] { new(shared, new double[Unit / 8]) });
        Assert.Equal(2, UnitsHeld());
        Keep("first", "2", "");
        Assert.Equal(2, UnitsHeld());
        Keep("second", "2", "");
        Assert.Equal(0, UnitsHeld());

        void Keep(string slot, string version, object value) =>
            partition.Ask(new Doing(rows => rows.Derive(slot, version, () => value)));

        double UnitsHeld() => Math.Round((double)budget.UsedBytes / Unit, 1);
    }

    [Fact]
    public async Task The_count_after_real_training_is_all_that_the_partition_keeps_alive()
    {
        using var work = new Workspace();
        var log = RunLog.Quiet();
        var request = new TableRequest([work.Save(EveryRun.Table(0, 20_000).ToText())], new InputSpec(), work.Folder);
        var table = await TableReader.OpenAsync(request, log, Workspace.Cancellation);
        var budget = new MemoryBudget(long.MaxValue);
        using var partition = new Partition(table.Slices.Single(), budget);
        var atStart = HeapSize.Objects(partition).Values.Sum();

        var spec = "target: bad\nid: id\nexclude: [grade]\ncoding: raw\nrejects: { column: refused, value: true }";
        await Trainer.TrainAsync(
            new(new InProcessPortfolio([partition]), table.Schema, log, Workspace.Cancellation),
            SpecReader.Parse(spec, "spec")
        );

        var keptAlive = HeapSize.Objects(partition).Values.Sum() - atStart;
        Assert.Equal(1, (double)budget.UsedBytes / keptAlive, tolerance: 0.02);
    }

    [Fact]
    public void A_value_that_is_dropped_can_be_collected()
    {
        using var partition = new Partition(new CountedSlice(), BudgetFor(units: 1));
        var tooLarge = DeriveTwoUnits(partition);
        GC.Collect();
        Assert.False(tooLarge.IsAlive);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference DeriveTwoUnits(Partition partition)
    {
        var value = new byte[2 * Unit];
        partition.Ask(new Doing(rows => rows.Derive("large", "", () => value)));
        return new WeakReference(value);
    }

    private static MemoryBudget BudgetFor(int units) => new((units * Unit) + (Unit / 2));

    private sealed class Job
    {
        private readonly CountedSlice _slice = new();
        private readonly Partition[] _partitions;

        public Job(MemoryBudget budget, int partitions) =>
            _partitions = [.. Enumerable.Range(0, partitions).Select(_ => new Partition(_slice, budget))];

        /// <summary>
        /// Uses the named values, or with no names the cells. Returns how many slices had to be read.
        /// </summary>
        public int Pass(params string[] values) => Pass(rows => Use(rows, values));

        public int Pass(Action<Partition> use)
        {
            var before = _slice.Reads;
            new InProcessPortfolio(_partitions).Ask(new Doing(use));
            return _slice.Reads - before;
        }

        public void End() => Array.ForEach(_partitions, partition => partition.Dispose());

        private static void Use(Partition rows, string[] values)
        {
            if (values.Length == 0)
            {
                rows.Load(["x"]);
            }

            foreach (var value in values)
            {
                rows.Derive(value, version: "", () => rows["x"].Codes.Clone());
            }
        }
    }

    private sealed class CountedSlice : IPartitionSource
    {
        private const int Rows = Unit / sizeof(ushort);

        public int Reads { get; private set; }

        public long RowsBefore => 0;

        public PartitionCells Read(IReadOnlyList<string> columns)
        {
            Reads++;
            var origins = new RowOrigins("counted", 0, Rows, Lines: null, new Dictionary<int, string>());
            return new PartitionCells(origins, [.. columns.Select(_ => WideColumn())]);
        }

        /// <summary>It has too many values for its codes to be held at a byte each.</summary>
        private static TextColumn WideColumn() =>
            new(new ushort[Rows], new ulong[PartitionColumn.MostNarrowValues + 1], [], []);
    }

    private sealed class Doing(Action<Partition> action) : IQuestion<bool>
    {
        public bool Answer(Partition rows)
        {
            action(rows);
            return true;
        }

        public bool Merge(bool earlier, bool later) => true;
    }
}
