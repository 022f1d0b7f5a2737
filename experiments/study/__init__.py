"""The machinery behind `experiments.noniso` and `experiments.reproduce`. Nothing here is public.

cell  →  chunks  →  pool  →  tally (checkpointed)  →  row with intervals  →  CSV
"""
