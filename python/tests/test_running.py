"""Runs that would never end: each test ends only if they can be stopped."""

import os
import signal
import subprocess
import threading
import time

import networkx as nx
import pytest

import graphlets

# A test run that was started in the background would ignore Ctrl-C.
signal.signal(signal.SIGINT, signal.default_int_handler)

ENDLESS = nx.gnp_random_graph(300, 0.2, seed=1)


@pytest.mark.parametrize(
    "ask",
    [
        lambda: graphlets.count(ENDLESS, 14),
        lambda: graphlets.census_many([ENDLESS] * 3, 10),
        lambda: graphlets.census(ENDLESS, 3, shuffles=10**12),
        # Ten independent sets hold countless cliques of ten vertices, and none of eleven.
        lambda: next(graphlets.iterate(nx.turan_graph(200, 10), 11, shape="clique")),
    ],
)
def test_ctrl_c_stops_a_run(ask):
    # The timer's thread can run only if the interpreter is free.
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        ask()
    wait_until_idle()


def wait_until_idle():
    for _ in range(300):
        before = time.process_time()
        time.sleep(0.1)
        if time.process_time() - before < 0.01:
            return
    pytest.fail("a thread is still at work")


def test_a_listing_waits_for_its_reader_and_can_be_dropped():
    for iterate in [graphlets.iterate, graphlets.iterate_blocks] * 2:
        listing = iterate(ENDLESS, 12, threads=2)
        assert len(next(listing)) > 0
        wait_until_idle()
        del listing
    with pytest.raises(ValueError, match="estimate"):
        graphlets.iterate(ENDLESS, 3, estimate=True)
    with pytest.raises(ValueError, match="11 vertices"):
        next(graphlets.iterate(ENDLESS, 12, show_shape=True))


@pytest.mark.parametrize("iterate", [graphlets.iterate, graphlets.iterate_blocks])
@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_listing_refuses_to_go_on_in_a_fork(iterate):
    listing = iterate(ENDLESS, 12)
    next(listing), next(listing)
    if (child := os.fork()) == 0:
        signal.alarm(60)
        try:
            next(listing)
        except RuntimeError as error:
            del listing
            os._exit(0 if "fork" in str(error) and graphlets.count(ENDLESS, 1) == 300 else 1)
        finally:
            os._exit(2)
    assert os.waitpid(child, 0)[1] == 0 and len(next(listing)) > 0


def test_progress_is_told_and_can_stop_the_run(capsys):
    def stop(done, found):
        assert 0 <= done <= 1
        if found:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        graphlets.count(ENDLESS, 14, progress=stop)
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        graphlets.count(ENDLESS, 14, progress=True)
    assert "%" in capsys.readouterr().err


def test_a_note_on_the_run_is_a_warning(club):
    with pytest.warns(graphlets.GraphletsWarning, match="without shard"):
        graphlets.orbits(club, 5, shard=(0, 2))


def test_the_command_has_its_exit_codes_and_its_signals(program, club_file):
    for arguments, code in [(["--version"], 0), (["info", "no such file"], 1), (["vertex"], 2)]:
        assert subprocess.run([program, *arguments], capture_output=True, check=False).returncode == code
    for stop, code in [
        (lambda run: run.stdout.close(), 0),
        (lambda run: run.send_signal(signal.SIGINT), -signal.SIGINT),
    ]:
        with subprocess.Popen([program, "edge", "-k", "20", club_file], stdout=subprocess.PIPE) as run:
            assert run.stdout.readline().count(b",") == 20
            stop(run)
            assert run.wait() == code
