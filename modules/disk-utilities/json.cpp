#include "json.hpp"

#include "terminal.hpp"

#include <nlohmann/json.hpp>

namespace alcides::disk {
namespace {

using Json = nlohmann::json;

Json describe(const std::string& name, const Attributes& attributes) {
    return {{"name", name},
            {"dsorg", attributes.organization_name()},
            {"recfm", attributes.format_name()},
            {"lrecl", attributes.record_length},
            {"blksize", attributes.block_size},
            {"keylen", attributes.key_length}};
}

Json describe(DateField date) {
    return date.day == 0 ? Json{} : Json(calendar_date(date.year, date.day, "%Y-%m-%d"));
}

void print_line(const Json& json) {
    say("{}", json.dump(-1, ' ', true, Json::error_handler_t::replace));
}

} // namespace

void print_json(const OsVolume& volume) {
    Json data_sets = Json::array();
    for (const DataSet& data_set : volume.data_sets()) {
        Json entry = describe(data_set.name, data_set.dscb.attributes());
        entry["created"] = describe(data_set.dscb.created);
        entry["referenced"] = describe(data_set.dscb.referenced);
        entry["expires"] = describe(data_set.dscb.expires);
        entry["tracks"] = data_set.tracks();
        entry["percent_used"] = percent_used(data_set, volume.shape());
        entry["extents"] = Json::array();
        for (const TrackRange& extent : data_set.extents) {
            entry["extents"].push_back({{"first_track", extent.first}, {"tracks", extent.count}});
        }
        data_sets.push_back(std::move(entry));
    }
    print_line({{"image", volume.image().name()},
                {"volser", text_of(volume.label().serial)},
                {"type", fmt::format("{:04X}", volume.shape().device_type)},
                {"cylinders", volume.shape().cylinders},
                {"data_sets", data_sets}});
}

void print_json(const Transmission& transmission) {
    Json files = Json::array();
    for (const TransmittedFile& file : transmission.files) {
        Json entry = describe(file.name, file.attributes);
        entry["message"] = file.is_message;
        if (file.library) {
            entry["members"] = Json::array();
            for (const Member& member : file.library->members) {
                entry["members"].push_back({{"name", member.name},
                                            {"alias", member.is_alias()},
                                            {"bytes", file.library->size_of(member)}});
            }
        } else {
            entry["records"] = file.records.size();
        }
        files.push_back(std::move(entry));
    }
    print_line({{"from", transmission.sender}, {"time", transmission.time}, {"files", files}});
}

} // namespace alcides::disk
