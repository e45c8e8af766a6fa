// The architectures of later instructions that S/370 gains when its extension is switched on.
#pragma once

#include <alcides/fast/instruction.hpp>

namespace alcides {

inline constexpr uint32_t retrofit_esa390 = since_esa390 | extended_s370;
inline constexpr uint32_t retrofit_zarch = since_zarch | extended_s370;

} // namespace alcides
