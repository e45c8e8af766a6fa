#include "disk/disk_device.hpp"

#include <alcides/module.hpp>

#include <array>
#include <utility>

namespace alcides::disk {
namespace {

const DiskVolumeTable* volumes = nullptr;

AlcResult retry_if_asked(AlcResult result) {
    if (result == DISK_WOULD_BLOCK) {
        throw Retry{status::would_block};
    }
    if (result == DISK_BUSY) {
        throw Retry{status::wait};
    }
    return result;
}

} // namespace

void require_volumes() { require(DISK_VOLUMES_NAME, DISK_VOLUMES_VERSION, sizeof *volumes); }

// Open volumes belong to the table that opened them, so a newer one is not taken up.
void find_volumes() {
    if (volumes == nullptr) {
        volumes = find_symbol<DiskVolumeTable>(DISK_VOLUMES_NAME);
    }
}

Volume::Volume(AlcDevice* device, bool fixed_block, const Arguments& arguments)
    : device_(device), fixed_block_(fixed_block), type_(arguments.name()) {
    open({arguments.begin(), arguments.end()});
}

Volume::~Volume() { close(); }

void Volume::open(const std::vector<std::string>& words) {
    std::vector<const char*> pointers;
    pointers.reserve(words.size());
    for (const std::string& word : words) {
        pointers.push_back(word.c_str());
    }
    const AlcArguments arguments{sizeof arguments, static_cast<uint32_t>(pointers.size()),
                                 pointers.data(), type_.c_str(), ""};
    handle_ = volumes->open(device_, fixed_block_, &arguments);
    check(handle_ != nullptr ? ALC_OK : ALC_FAILED);
    volumes->shape(handle_, &shape_);
    words_ = words;
}

void Volume::close() {
    if (handle_ != nullptr) {
        end();
        volumes->close(std::exchange(handle_, nullptr));
    }
}

// The old volume goes first, since its lock would keep the same file from opening again.
void Volume::reopen(const Arguments& arguments) {
    const std::vector<std::string> before = words_;
    close();
    try {
        open(arguments.empty() ? before
                               : std::vector<std::string>{arguments.begin(), arguments.end()});
    } catch (const Error&) {
        guarded([&] { open(before); });
        throw;
    }
}

std::string Volume::description() const {
    if (handle_ == nullptr) {
        return "no volume";
    }
    std::array<char, 1024> text{};
    volumes->describe(handle_, text.data(), text.size());
    return text.data();
}

bool Volume::begin(bool may_block) {
    if (begun_) {
        return false;
    }
    const AlcResult result =
        handle_ != nullptr ? retry_if_asked(volumes->begin(handle_, may_block)) : ALC_FAILED;
    if (result == ALC_FAILED) {
        throw NotReady{};
    }
    begun_ = true;
    if (result == DISK_CHANGED) {
        volumes->shape(handle_, &shape_);
    }
    return result == DISK_CHANGED;
}

void Volume::end() {
    if (std::exchange(begun_, false)) {
        volumes->end(handle_);
    }
}

void Volume::read(uint32_t unit, uint32_t offset, Bytes bytes, bool may_block) {
    check(retry_if_asked(
        volumes->read(handle_, unit, offset, bytes.data(), bytes.size(), may_block)));
}

void Volume::prepare_to_write(bool may_block) {
    if (!may_block && volumes->writes_block(handle_)) {
        throw Retry{status::would_block};
    }
}

void Volume::write(uint32_t unit, uint32_t offset, ConstBytes bytes) {
    check(volumes->write(handle_, unit, offset, bytes.data(), bytes.size()));
}

void Volume::reserve(uint32_t how) {
    if (handle_ != nullptr) {
        check(volumes->reserve(handle_, how));
    }
}

size_t receive_padded(Ccw& ccw, Bytes bytes) {
    const size_t given = ccw.receive_up_to(bytes);
    const Bytes rest = bytes.subspan(given);
    std::fill(rest.begin(), rest.end(), 0);
    return given;
}

} // namespace alcides::disk
