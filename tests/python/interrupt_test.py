"""Cancelling, signals and threads."""

import concurrent.futures
import math
import os
import signal
import threading
import time

import pytest

from sparseplan import Error, Planner, Status, World, _session
from worlds import BOX, ENDLESS


def test_a_cancellation_stops_one_query_unless_it_is_cleared() -> None:
    planner = Planner(BOX)
    planner.cancel()
    assert [planner.plan().status for _ in range(2)] == [Status.CANCELLED, Status.SOLVED]
    planner.cancel()
    assert [planner.clear_cancel(), planner.clear_cancel()] == [True, False]
    assert planner.plan()


def test_a_cancelled_check_gives_no_verdict() -> None:
    planner = Planner(BOX)
    planner.cancel()
    with pytest.raises(Error) as caught:
        planner.check([[0, y] for y in range(1000)])
    assert caught.value.status is Status.CANCELLED


def test_a_callback_is_asked_until_it_cancels() -> None:
    planner = Planner(ENDLESS)
    answers = [True, False, False]
    assert planner.plan(cancel=answers.pop).status is Status.CANCELLED
    assert answers == []
    assert planner.plan(goal=[0.05, 0])


def test_a_callback_may_raise_but_not_use_the_planner() -> None:
    planner = Planner(BOX)
    with pytest.raises(ZeroDivisionError):
        planner.plan(cancel=lambda: 1 / 0)
    with pytest.raises(RuntimeError, match="in use"):
        planner.plan(cancel=planner.forget)
    assert planner.plan()


def test_ctrl_c_raises_and_leaves_the_planner_usable(monkeypatch: pytest.MonkeyPatch) -> None:
    planner = Planner(ENDLESS)
    timer = threading.Timer(0.05, os.kill, [os.getpid(), signal.SIGINT])
    outcomes: list[int] = []
    monkeypatch.setattr("sparseplan._planner.read_result", lambda r, _: outcomes.append(r.status))
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        planner.plan(cancel=lambda: timer.ident is None and bool(timer.start()))  # type: ignore
    signal.signal(signal.SIGINT, previous)
    monkeypatch.undo()
    assert [list(Status)[code] for code in outcomes] == [Status.CANCELLED]
    assert planner.plan(goal=[0.05, 0])


def test_another_thread_runs_meanwhile_and_cancels(monkeypatch: pytest.MonkeyPatch) -> None:
    # After the first poll, no Python runs on the planning thread that could yield the GIL.
    monkeypatch.setattr(_session, "POLL_INTERVAL", math.inf)
    planner = Planner(ENDLESS)
    begun = threading.Event()
    with concurrent.futures.ThreadPoolExecutor() as pool:
        future = pool.submit(planner.plan, cancel=begun.set)
        begun.wait()
        time.sleep(0.05)
        planner.cancel()
        assert future.result().status is Status.CANCELLED


def test_threads_share_a_world_or_take_turns_with_a_planner() -> None:
    world = World(BOX)
    shared = Planner(world)

    def costs(x: int) -> list[float]:
        return [planner.plan([0, 0], [x, -3]).cost for planner in (shared, Planner(world))]

    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        for x, pair in enumerate(pool.map(costs, range(7, 207)), 7):
            assert pair == pytest.approx([5 + x - 4] * 2)
