// What modules that stand in for the operator ask of the kernel.
#pragma once

#include <alcides/abi/operations.h>

namespace alcides::machine {

extern const AlcOperationsTable operations_table;

void withdraw_operations(AlcModule& owner);

} // namespace alcides::machine
