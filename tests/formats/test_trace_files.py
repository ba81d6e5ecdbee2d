import numpy as np
import pytest

from game.formats.trace import TraceWriter


def test_header_and_a_row_at_full_precision(tmp_path):
    with TraceWriter(tmp_path / "trace.csv") as trace:
        trace.write(0.1 + 0.2, np.array([1.0, 2, 3]), (4, 5, 6, 7), "run", (8, 9, 10), (11, 12, 13, 14), 60, 0.1, "a,é")
    assert (tmp_path / "trace.csv").read_bytes().decode() == (
        "time,x,y,z,qx,qy,qz,qw,state,cam_x,cam_y,cam_z,cam_qx,cam_qy,cam_qz,cam_qw,fov_y_degrees,near,camera\n"
        '0.30000000000000004,1.0,2.0,3.0,4.0,5.0,6.0,7.0,run,8.0,9.0,10.0,11.0,12.0,13.0,14.0,60.0,0.1,"a,é"\n'
    )


def test_a_failed_run_leaves_no_trace(tmp_path):
    with pytest.raises(RuntimeError), TraceWriter(tmp_path / "trace.csv"):
        raise RuntimeError
    assert not list(tmp_path.iterdir())
