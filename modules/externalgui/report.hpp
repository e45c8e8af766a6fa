// The status lines of the external-GUI protocol.
#pragma once

#include "status/snapshot.hpp"

#include <map>
#include <set>

namespace alcides::gui {

class Report {
public:
    // Switches a part, such as "GREGS", on or off.
    void set_wanted(const std::string& part, bool wanted);

    // The lines that differ from those of the last time.
    std::string changes(const status::Snapshot& machine);

private:
    void add(const std::string& name, const std::string& value);
    void add_cpu(const status::Cpu& cpu);
    void add_registers(const status::Cpu& cpu);
    void add_load(const status::Snapshot& machine);
    void add_device_list(const status::Snapshot& machine);
    void add_device_changes(const status::Snapshot& machine);

    std::set<std::string> wanted_{"NEWDEVLIST"};
    std::map<std::string, std::string> sent_;
    std::map<std::string, std::string> sent_devices_;
    std::string lines_;
};

} // namespace alcides::gui
