// Text for screens. File names are in UTF-8, and what guests write is in an eight-bit code page.
#pragma once

#include <string>
#include <string_view>

namespace alcides::status {

// Bytes that are no UTF-8 count as Latin-1.
std::wstring decoded(std::string_view bytes);

std::string utf8(std::wstring_view text);

inline std::string as_utf8(std::string_view bytes) { return utf8(decoded(bytes)); }

// The letter that ends a message's id: 'I', 'W', 'E', 'S', 'A' or 'D'. 0 for any other line.
char severity(std::string_view line);

} // namespace alcides::status
