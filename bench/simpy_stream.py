"""stream.cfg as a SimPy user would write it: a process for each source and each call.

    simpy_stream.py CALLS

Prints each class's call congestion.
"""
import random
import sys
from typing import Any, Iterator

import simpy

CAPACITY = 100
CLASSES = [(1, 24.0), (2, 12.0), (4, 6.0), (10, 3.5)]  # bandwidth and load; holding times are 1


class Link:
    def __init__(self, calls: int) -> None:
        self.environment = simpy.Environment()
        self.finished = self.environment.event()
        self.random = random.Random(1)
        self.calls_left = calls
        self.busy = 0
        self.offered = [0] * len(CLASSES)
        self.lost = [0] * len(CLASSES)

    def call(self, bandwidth: int) -> Iterator[Any]:
        yield self.environment.timeout(self.random.expovariate(1))
        self.busy -= bandwidth

    def source(self, index: int) -> Iterator[Any]:
        bandwidth, load = CLASSES[index]
        while True:
            yield self.environment.timeout(self.random.expovariate(load))
            self.offered[index] += 1
            if self.busy + bandwidth > CAPACITY:
                self.lost[index] += 1
            else:
                self.busy += bandwidth
                self.environment.process(self.call(bandwidth))
            self.calls_left -= 1
            if self.calls_left == 0:
                self.finished.succeed()


def main() -> None:
    link = Link(int(sys.argv[1]))
    for index in range(len(CLASSES)):
        link.environment.process(link.source(index))
    link.environment.run(until=link.finished)
    print(*(f"{lost / max(offered, 1):.6f}" for lost, offered in zip(link.lost, link.offered)))


if __name__ == "__main__":
    main()
