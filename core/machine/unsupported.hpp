// Words that Hercules knows and nothing here provides. A manifest lists them, so that they are
// told apart from misspellings.
#pragma once

#include <cstdint>
#include <string_view>

namespace alcides::machine {

inline constexpr const char* obsolete_note = "HHC50003I";

enum class Word : uint8_t { statement, module, device };

// If the word is listed, logs that it is ignored and returns true. An obsolete one is noted once.
bool note_if_unsupported(Word kind, std::string_view word);

} // namespace alcides::machine
