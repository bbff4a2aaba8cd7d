"""The number of independent operators among some, for one generation and for three."""

import re
from collections import defaultdict

import numpy as np

from pwexplore.operators.operator import vertex_of
from pwexplore.operators.vertex import conjugate

# Renaming the flavours of one field keeps the rank. So one choice stands for each pattern, with this many copies.
COPIES = {(1,): 3, (1, 1): 3, (1, 2): 3, (1, 1, 1): 3, (1, 1, 2): 6, (1, 2, 3): 1}


def patterns(fields, flavours):
    by_field = defaultdict(list)
    for name, flavour in zip(fields, flavours, strict=True):
        by_field[name].append(flavour)
    return [tuple(sorted(each)) for each in by_field.values()]


def ranks(operators):
    """{fields with their flavours: the dimension of the span of the amplitudes and their conjugates}"""
    by_content = defaultdict(list)
    for operator in operators:
        fermions = re.findall(r"\b([lequd](?:bar)?)\[[a-z,]*[prst]\]", operator.text)[: len(operator.shape)]
        for part in (each for each in operator if set(patterns(fermions, each.flavours)) <= COPIES.keys()):
            for vertex in (vertex_of(part), conjugate(vertex_of(part))):
                vector = defaultdict(complex)
                for unit, items in vertex.items():
                    for key, value in items.items():
                        vector[key] += complex(unit) * float(value)
                if vector:
                    legs = next(iter(vector))[0]
                    by_content[tuple(sorted((leg.name, bool(leg.bar), leg.flavour) for leg in legs))].append(vector)
    found = {}
    for content, vectors in by_content.items():
        keys = {key for vector in vectors for key in vector}
        found[content] = int(np.linalg.matrix_rank([[vector.get(key, 0) for key in keys] for vector in vectors]))
    return found


def spans(operators):
    one = three = 0
    for content, rank in ranks(operators).items():
        fermions = [each for each in content if each[2]]
        shapes = patterns([each[:2] for each in fermions], [each[2] for each in fermions])
        three += rank * int(np.prod([COPIES[shape] for shape in shapes]))
        if all(each[2] == 1 for each in fermions):
            one += rank
    return one, three
