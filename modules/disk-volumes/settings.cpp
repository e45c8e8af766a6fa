#include "settings.hpp"

#include "disk/models.hpp"

namespace alcides::disk {
namespace {

enum class Meaning : uint8_t {
    read_only,
    fake_writes,
    sync,
    shadow,
    control_unit,
    serial,
    compression,
    nothing
};

struct Keyword {
    std::string_view name;
    Meaning meaning;
};

constexpr Keyword keywords[] = {
    {"readonly", Meaning::read_only},
    {"rdonly", Meaning::read_only},
    {"ro", Meaning::read_only},
    {"fakewrite", Meaning::fake_writes},
    {"fakewrt", Meaning::fake_writes},
    {"fw", Meaning::fake_writes},
    {"sync", Meaning::sync},
    {"sf", Meaning::shadow},
    {"cu", Meaning::control_unit},
    {"ser", Meaning::serial},
    {"comp", Meaning::compression},

    // Tuning for which there is nothing to tune.
    {"syncio", Meaning::nothing},
    {"syio", Meaning::nothing},
    {"nosyncio", Meaning::nothing},
    {"nosyio", Meaning::nothing},
    {"lazywrite", Meaning::nothing},
    {"nolazywrite", Meaning::nothing},
    {"fulltrackio", Meaning::nothing},
    {"fulltrkio", Meaning::nothing},
    {"ftio", Meaning::nothing},
    {"nofulltrackio", Meaning::nothing},
    {"nofulltrkio", Meaning::nothing},
    {"noftio", Meaning::nothing},
};

Meaning meaning_of(std::string_view name) {
    std::vector<std::string_view> names;
    for (const Keyword& keyword : keywords) {
        names.push_back(keyword.name);
    }
    return keywords[choose("disk option", name, names)].meaning;
}

bool takes_value(Meaning meaning) {
    return meaning == Meaning::shadow || meaning == Meaning::control_unit ||
           meaning == Meaning::serial || meaning == Meaning::compression;
}

bool is_position(std::string_view word) {
    return !word.empty() && std::string_view{"0123456789*-+"}.find(word[0]) != std::string::npos;
}

// Quotes can begin after the equals sign, where they are still part of the word.
std::string_view unquoted(std::string_view value) {
    const bool quoted = value.size() >= 2 && value.front() == '"' && value.back() == '"';
    return quoted ? value.substr(1, value.size() - 2) : value;
}

} // namespace

Settings::Settings(bool fixed_block, const Arguments& arguments)
    : device_type(static_cast<uint16_t>(hexadecimal("the device type", arguments.name(), 0xFFFF))),
      name(arguments.required(0, "the name of the disk's image")) {
    open.fixed_block = fixed_block;
    size_t next = 1;
    if (fixed_block && is_position(arguments[next])) {
        open.first_block =
            static_cast<uint32_t>(decimal("the origin", arguments[next++], 0, UINT32_MAX));
        if (arguments[next] == "*") {
            ++next;
        } else if (is_position(arguments[next])) {
            open.blocks = static_cast<uint32_t>(
                decimal("the number of blocks", arguments[next++], 1, UINT32_MAX));
        }
    }
    for (; next < arguments.size(); ++next) {
        take_option(arguments[next]);
    }
}

void Settings::take_option(std::string_view word) {
    constexpr uint64_t largest_serial = 999'999'999'999;

    const Option option{word};
    const Meaning meaning = meaning_of(option.name);
    if (takes_value(meaning) == option.value.empty()) {
        fail("the disk option {} {}", option.name,
             takes_value(meaning) ? "needs '=' and a value" : "takes no value");
    }
    switch (meaning) {
    case Meaning::read_only: open.read_only = true; break;
    case Meaning::fake_writes: fake_writes = true; break;
    case Meaning::sync: sync_each_write = true; break;
    case Meaning::shadow: open.shadow_name = unquoted(option.value); break;
    case Meaning::control_unit:
        if (open.fixed_block) {
            fail("cu= is for CKD disks only");
        }
        control_unit = control_unit_named(option.value).name;
        break;
    case Meaning::serial:
        serial = fmt::format("{:012}", decimal("ser=", option.value, 0, largest_serial));
        break;
    case Meaning::compression:
        network_compression = static_cast<int>(decimal("comp=", option.value, 0, 9));
        break;
    case Meaning::nothing: break;
    }
}

} // namespace alcides::disk
