// Does what IEHIOSUP does for OS/360. The modules of Open, Close, End of Volume and some other
// SVCs end with a table of the places of the modules that they pass control to.
#include "os_volume.hpp"
#include "terminal.hpp"
#include "utilities.hpp"

namespace alcides::disk {
namespace {

constexpr std::string_view first_loads[] = {
    "IGC0001I", "IGC0002{", "IGC0002A", "IGC0002B", "IGC0002C", "IGC0002I", "IGC0003A",
    "IGC0003B", "IGC0005E", "IGC0008A", "IGC0008F", "IGC0009C", "IGC0009D"};

constexpr std::string_view later_load_prefixes[] = {
    "IFG019", "IGG019", "IFG020", "IGG020", "IGG021", "IFG023", "IGG023", "IGG029",
    "IGG032", "IFG055", "IGG055", "IGG081", "IGG086", "IGG093", "IGG094"};

// The tables of these SVCs' first loads begin with IFG modules, and go on with IGG modules.
constexpr std::string_view two_part_services[] = {"019", "020", "023", "055"};

constexpr size_t prefix_size = 6;
constexpr size_t doubleword = 8;

// The user data of a load module's directory entry.
struct LoadModule {
    Ttr text;
    uint8_t notes_and_attributes[7];
    uint8_t size_high;
    Big<uint16_t> size;
    Big<uint16_t> first_text_size;
};

struct TableEntry {
    uint8_t suffix[2];
    Ttr text;
    uint8_t doublewords;
};

bool is_among(std::string_view word, std::span<const std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
}

bool has_table(const Member& member) {
    const std::string& name = member.name;
    const bool takes_part =
        is_among(name, first_loads) || is_among(name.substr(0, prefix_size), later_load_prefixes);
    return takes_part && !member.is_alias() && name.size() > prefix_size &&
           name[prefix_size] >= '0' && name[prefix_size] <= '9';
}

// The module's last word holds its SVC's number in three digits, and the table's place.
void update_table(Bytes text, const Member& member,
                  const std::map<std::string, LoadModule>& modules) {
    constexpr uint16_t end_of_part = 0xFFFF;

    const std::string service = text_of(text.last(4).first(3));
    const bool two_parts = member.name.starts_with("IFG") ||
                           (member.name.starts_with("IGC") && is_among(service, two_part_services));
    std::string_view prefix = two_parts ? "IFG" : "IGG";
    for (size_t at = text.back() * doubleword; at + sizeof(TableEntry) <= text.size();) {
        auto entry = load_block<TableEntry>(text.subspan(at));
        const auto suffix = load_big<uint16_t>(entry.suffix);
        if (suffix == 0) {
            return;
        }
        if (suffix == end_of_part) {
            prefix = "IGG";
            at += sizeof suffix;
            continue;
        }
        const std::string target = fmt::format("{}{}{}", prefix, service, text_of(entry.suffix));
        if (const auto found = modules.find(target); found != modules.end()) {
            entry.text = found->second.text;
            entry.doublewords = static_cast<uint8_t>(found->second.size / doubleword);
            std::ranges::copy(bytes_of(entry), &text[at]);
        } else if (target.size() > prefix_size) {
            remark("{} refers to {}, which SYS1.SVCLIB lacks", member.name, target);
        }
        at += sizeof entry;
    }
    remark("the table of {} has no end", member.name);
}

} // namespace

void dasdisup(const Arguments& arguments) {
    CommandLine line{arguments, {}};
    const ImageName name = line.take_image();
    line.finish();
    const OsVolume volume{name, true};
    if (volume.shape().read_only) {
        fail("{} is read-only", name.path);
    }
    const DataSet library = volume.data_set("SYS1.SVCLIB");
    const std::vector<Member> members = volume.members(library);
    std::map<std::string, LoadModule> modules;
    for (const Member& member : members) {
        if (member.user_ttrs() != 0) {
            modules[member.name] = load_block<LoadModule>(member.user_data);
        }
    }

    size_t updated = 0;
    for (const Member& member : members) {
        if (!has_table(member) || !modules.contains(member.name)) {
            continue;
        }
        const LoadModule& module = modules.at(member.name);
        volume.visit(library.extents, module.text.value(), [&](const Record& record) {
            Buffer text(record.data().begin(), record.data().end());
            if (record.ttr != module.text.value() || text.size() != module.size ||
                text.size() < doubleword) {
                remark("{} is left alone: its text is not one record of its size", member.name);
                return false;
            }
            update_table(text, member, modules);
            volume.image().write(record.track, record.offset + record.key_length, text);
            ++updated;
            return false;
        });
    }
    volume.image().close();
    remark("{}: the tables of {} modules are up to date", name.path, updated);
}

} // namespace alcides::disk
