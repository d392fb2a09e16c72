import json

import psutil

from tests.cases import SAMPLES, running


def test_a_solve_does_not_wait_for_the_compiler_and_says_what_ran(alp, tmp_path):
    done = alp("solve", SAMPLES / "by_hand.csv", "--json", ALP_CACHE=str(tmp_path / "cold"))
    compilers = [psutil.Process(int(path.read_text())) for path in tmp_path.rglob("*.busy")]
    still_compiling = running(compilers)
    for compiler in still_compiling:
        compiler.kill()
    result = json.loads(done.stdout)
    assert (result["status"], result["cost"], result["solver"]) == ("optimal", 228, "cp-sat")
    assert "CP-SAT stood in" in result["notes"][0]
    assert still_compiling, "or a run of short solves would never get the engine"
