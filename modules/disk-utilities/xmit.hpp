// What TSO's TRANSMIT makes, and the IEBCOPY unloads of partitioned data sets within it.
#pragma once

#include "records.hpp"

#include <map>

namespace alcides::disk {

struct UnloadedBlock {
    uint32_t ttr; // that it had
    Buffer key;
    Buffer data;
};

struct Library {
    // From the logical records of an unload.
    explicit Library(const std::vector<Buffer>& records);

    Attributes attributes;
    std::vector<UnloadedBlock> directory;
    std::vector<Member> members;
    std::vector<UnloadedBlock> blocks; // with the end of each member

    [[nodiscard]] std::span<const UnloadedBlock> blocks_of(const Member& member) const;
    [[nodiscard]] size_t size_of(const Member& member) const;

private:
    std::map<uint32_t, size_t> index_by_ttr_;
};

struct TransmittedFile {
    std::string name; // may be empty
    Attributes attributes;
    bool is_message = false;
    std::vector<Buffer> records;
    std::optional<Library> library; // in place of the records
};

struct Transmission {
    std::string sender;
    std::string time;
    std::vector<TransmittedFile> files;
};

Buffer read_whole_file(const std::string& path);

Transmission read_transmission(const std::string& path);

// An unload that was copied to the host with its block and segment descriptors.
Library read_unload(const std::string& path);

} // namespace alcides::disk
