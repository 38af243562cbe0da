"""Contraction trees of tensor networks.

`tensors` lists the indices of each tensor, and then those of the output. `steps` holds two operands
for each pairwise step: the tensors are numbered from 0, and each result takes the next number.
"""
