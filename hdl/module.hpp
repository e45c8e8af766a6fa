// What the loader knows of a module. The program derives from it to add the rest.
#pragma once

#include <string>

namespace hdl {

struct Module {
    std::string name;
    std::string path; // empty for the program itself
};

} // namespace hdl
