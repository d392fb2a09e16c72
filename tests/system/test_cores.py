import psutil
import pytest

from alp_core.system import cores

V1 = "cpu,cpuacct/cpu.cfs_{}_us"


@pytest.mark.skipif(not hasattr(psutil.Process, "cpu_affinity"), reason="macOS has no affinity.")
def test_affinity_limits_the_cores():
    process = psutil.Process()
    usual = process.cpu_affinity()
    try:
        process.cpu_affinity(usual[:1])
        assert cores.usable_cores() == 1
    finally:
        process.cpu_affinity(usual)


@pytest.mark.parametrize(
    ("memberships", "files", "expected"),
    [
        ("0::/", {"cpu.max": "250000 100000"}, 3),
        ("0::/", {"cpu.max": "max 100000"}, 64),
        ("0::/slice/unit", {"slice/cpu.max": "400000 100000", "slice/unit/cpu.max": "max 1"}, 4),
        ("0::/slice/unit", {"slice/cpu.max": "400000 100000", "slice/unit/cpu.max": "1 10"}, 1),
        ("4:cpu,cpuacct:/docker/1", {V1.format("quota"): "600", V1.format("period"): "100"}, 6),
        ("4:cpu,cpuacct:/", {V1.format("quota"): "-1", V1.format("period"): "100"}, 64),
        (None, {}, 64),
    ],
)
def test_quotas_limit_the_cores(memberships, files, expected, tmp_path, monkeypatch):
    for name, text in {"memberships": memberships, **files}.items():
        if text is not None:
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")
    monkeypatch.setattr(cores, "_MEMBERSHIPS", tmp_path / "memberships")
    monkeypatch.setattr(cores, "_CGROUPS", tmp_path)
    monkeypatch.setattr(psutil.Process, "cpu_affinity", lambda _: range(64), raising=False)
    assert cores.usable_cores() == expected
