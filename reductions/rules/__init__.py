"""The reductions that ship with the toolkit. `reductions.rule(name)` gives one."""

from typing import Any

from reductions.reduction import Reduction
from reductions.rules.partition_to_mcf_struct import (
    PartitionToMcfStruct,
    PartitionToMcfStructReactive,
)
from reductions.rules.sat_to_mcf_val import SatToMcfVal, SatToMcfValAsPrinted
from reductions.rules.sat_to_mf_struct import SatToMfStruct, SatToMfStructReactive
from reductions.rules.sat_to_mf_val import SatToMfVal

__all__: list[str] = []

PAPER: tuple[type[Reduction[Any, Any]], ...] = (
    SatToMcfVal,
    SatToMfVal,
    SatToMfStruct,
    SatToMfStructReactive,
    PartitionToMcfStruct,
    PartitionToMcfStructReactive,
)
_ALL: tuple[type[Reduction[Any, Any]], ...] = (*PAPER, SatToMcfValAsPrinted)
BY_NAME = {rule.name: rule for rule in _ALL}
