// IPL from a .ins file, which lists files and the addresses to load them at.
#pragma once

namespace alcides::sclp {

void add_list_directed_ipl();

} // namespace alcides::sclp
