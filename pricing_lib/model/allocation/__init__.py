"""Allocating the pools: individual customers pay first, and the groups share the remainder."""

from pricing_lib.model.allocation.groups import Allocation
from pricing_lib.model.allocation.pools import allocate_pools
from pricing_lib.model.allocation.quantities import POOL_CHARGES

__all__ = ["POOL_CHARGES", "Allocation", "allocate_pools"]
