// The arguments of a disk's device statement.
#pragma once

#include "disk/image.hpp"

#include <alcides/commands.hpp>

namespace alcides::disk {

struct Settings {
    Settings(bool fixed_block, const Arguments& arguments);

    uint16_t device_type = 0;
    std::string name;
    OpenOptions open;
    bool fake_writes = false;
    bool sync_each_write = false;
    std::string control_unit;
    std::string serial;
    int network_compression = 0;

private:
    void take_option(std::string_view word);
};

} // namespace alcides::disk
