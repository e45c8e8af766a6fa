// The screens that a display sees before the guest writes to it.
#pragma once

#include "port.hpp"

namespace alcides::console_port {

// Reads a logo file, or with an empty path goes back to the built-in logo. Fails with the file,
// the line and the cause, and then changes nothing.
void load_logo(const std::string& path);

// Empty for the built-in logo.
const std::string& logo_path();

// Each is a record of the 3270 data stream.
std::vector<uint8_t> logo_screen(const ConsoleSeat& seat);
std::vector<uint8_t> notice_screen(std::string_view text);

} // namespace alcides::console_port
