"""Workers that are cancelled or die, with a stand-in that starts at once."""

import asyncio
import json

import pytest

from strutfit.app import pool
from strutfit.app.asks import Ask, Draft

STAND_IN = """
import os, struct, sys
header, kept = struct.Struct("<BQ"), b""
def send(kind, content=b""):
    os.write(1, header.pack(kind, len(content)) + content)
send(0)
while True:
    kind, length = header.unpack(sys.stdin.buffer.read(header.size))
    content = sys.stdin.buffer.read(length)
    if kind == 3:
        kept = content
        continue
    job = content.split()[0]
    if job == b"derive":
        send(3, kept := b"curve")
    send(2, b'{"pid": %d, "kept": "%s"}' % (os.getpid(), kept))
    while job == b"hang":
        pass
    if job == b"die":
        os._exit(1)
    send(0)
"""


@pytest.fixture(autouse=True)
def stand_in(monkeypatch):
    monkeypatch.setattr(pool, "_SERVE", STAND_IN)


def with_pool(scene):
    async def main():
        workers = pool.Pool(None)

        def start(job, derivation=None):
            said = asyncio.Queue()
            ask = Ask(draft=Draft(text=""), derivation=derivation)
            task = asyncio.create_task(
                workers.run(job, ask, lambda line: said.put(json.loads(line)))
            )
            return task, said

        try:
            await asyncio.wait_for(scene(workers, start), 120)
        finally:
            await workers.close()

    asyncio.run(main())


def test_a_hung_job_holds_up_no_other_and_cancelling_kills_it():
    async def scene(workers, start):
        hung, said = start("hang")
        pid = (await said.get())["pid"]
        quick, said = start("fit")
        await quick
        assert (await said.get())["pid"] != pid
        (process,) = [each.process for each in workers._all if each.process.pid == pid]
        hung.cancel()
        assert await process.wait() != 0

    with_pool(scene)


def test_a_worker_that_dies_is_reported_and_its_derivation_outlives_it():
    async def scene(workers, start):
        task, said = start("derive")
        await task
        token = (await said.get())["token"]
        task, said = start("die", token)
        await task
        pid = (await said.get())["pid"]
        assert "out of memory" in (await said.get())["fault"]["message"]
        task, said = start("state", token)
        await task
        found = await said.get()
        assert found["kept"] == "curve" and found["pid"] != pid

    with_pool(scene)


def test_many_jobs_share_a_few_workers():
    async def scene(workers, start):
        started = [start("fit") for _ in range(3 * pool.MOST_WORKERS)]
        await asyncio.gather(*(task for task, _ in started))
        assert len({(await said.get())["pid"] for _, said in started}) <= pool.MOST_WORKERS

    with_pool(scene)
