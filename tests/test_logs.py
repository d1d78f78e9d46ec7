"""Cluster logs and strip-packing benchmarks."""

from fractions import Fraction

import pytest
from cases import INPUTS

from ptsched import InputError, read


def pairs(instance):
    return list(zip(instance.processing_times, instance.widths.tolist(), strict=True))


def swf(job, time, allocated, requested=-1, status=1):
    return f"{job} 0 5 {time} {allocated} -1 -1 {requested} 60 -1 {status} 1 1 1 1 1 -1 -1"


def test_swf_says_what_it_left_out():
    instance = read(INPUTS / "log.v2.swf.gz")
    assert "2 logged jobs that never ran" in instance.notices[0]
    assert "all jobs are ready at time 0" in instance.notices[1]
    assert instance.unit == "s"


def test_swf_without_a_header_and_with_extra_fields():
    text = f"{swf(1, 10.5, 4)} alice\n{swf(2, 20, -1, 8)} bob\n{swf(3, -1, 2)} eve\n"
    assert pairs(read(text.encode())) == [(Fraction(21, 2), 4), (20, 8)]


@pytest.mark.parametrize(
    ("header", "m"),
    [("; MaxNodes: 16\n; MaxProcs: 64\n", 64), ("; MaxJobs: 9\n; MaxNodes: 16\n", 16)],
)
def test_swf_machines(header, m):
    assert read((header + swf(1, 10, 4)).encode()).machines == m


def test_swf_counts_a_checkpointed_job_once():
    lines = swf(1, 30, 4), swf(1, 10, 4, status=2), swf(1, 20, 4, status=3)
    assert pairs(read("\n".join(lines).encode())) == [(30, 4)]


@pytest.mark.parametrize(
    "text",
    [
        "JobID|Elapsed|AllocCPUS\n7|01:30:00|4\n7.batch|01:30:00|4\n8|00:00:00|0\n",
        "JobID|ElapsedRaw|NNodes|\n7|5400|4|\n",
        "JobID|Start|End|NCPUS\n7|2026-03-01T23:00:00|2026-03-02T00:30:00|4\n8|None|Unknown|1\n",
        "JobID|Elapsed|AllocTRES\n7|01:30:00|billing=9,cpu=4,mem=8G,node=1\n",
        "JobID,State,Elapsed,AllocCPUS\n7,COMPLETED,01:30:00,4\n7.0,COMPLETED,00:10:00,2\n",
    ],
)
def test_sacct_gives_one_job_for_each_allocation(text):
    assert pairs(read(text.encode())) == [(5400, 4)]


@pytest.mark.parametrize("text", ["JobID|State|AllocCPUS\n7|FAILED|4\n", "JobID|Elapsed\n7|1:00\n"])
def test_sacct_prints_the_command_for_a_missing_column(text):
    with pytest.raises(InputError, match=r"sacct -X -P .*Elapsed,AllocCPUS"):
        read(text.encode())


@pytest.mark.parametrize(
    "text",
    [
        "3\n10\n4 2\n4 2\n6 5\n",
        "3\n10 9\n1 4 2\n2 4 2\n3 6 5\n",
        "2\n10 -1\n1 4 2 2 2 0\n2 6 5 1 1 0\n",
    ],
)
def test_strip_packing_layouts(text):
    instance = read(text.encode())
    assert (pairs(instance), instance.machines) == ([(2, 4), (2, 4), (5, 6)], 10)


def test_a_strip_packing_file_that_is_cut_short():
    with pytest.raises(InputError, match="announces 3 rectangles"):
        read(b"3\n10\n4 2\n6 5\n")
