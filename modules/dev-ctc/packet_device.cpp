#include "packet_device.hpp"

#include <utility>

namespace alcides::ctc {
namespace {

constexpr size_t longest_block = 65535;

// The usual size of a guest's buffer, for a read whose chained counts cannot be seen.
constexpr size_t usual_buffer_size = 0x5000;

// An adapter that has its first device, and awaits its second.
struct Half {
    std::string kind;
    uint32_t address;
    std::weak_ptr<Adapter> adapter;
};

std::shared_ptr<Adapter> adapter_for(const Device& device, uint32_t address,
                                     const Arguments& arguments) {
    static std::vector<Half> halves; // used on the event loop alone

    std::string kind = lowercase(arguments.name());
    Words words{arguments.begin(), arguments.end()};
    if (kind == "3088") {
        kind = lowercase(arguments.required(0, "the kind of adapter (CTCI, CTCT or LCS)"));
        words = words.subspan(1);
    }
    constexpr std::array makers{make_ctci, make_lcs, make_ptp, make_ctct};
    const auto make = makers.at(choose("kind of adapter", kind, {"CTCI", "LCS", "PTP", "CTCT"}));
    if (make == make_ctct) {
        return make(device, words); // it has one device
    }

    std::erase_if(halves, [](const Half& half) { return half.adapter.expired(); });
    for (Half& half : halves) {
        if (half.kind == kind && (half.address + 1 == address || (half.address ^ 1) == address)) {
            return std::exchange(half.adapter, {}).lock();
        }
    }
    auto adapter = make(device, words);
    halves.push_back({kind, address, adapter});
    return adapter;
}

} // namespace

PacketDevice::PacketDevice(AlcDevice* handle, const Arguments& arguments)
    : Device(handle), adapter_(adapter_for(*this, host->devices->address(handle), arguments)) {
    adapter_->join(*this);
}

Outcome PacketDevice::execute(Ccw& ccw) {
    const uint8_t sense = std::exchange(sense_, 0);
    switch (kind_of(ccw.command())) {
    case Kind::read: return read(ccw);
    case Kind::write:
    case Kind::write_end_of_file: return write(ccw);
    case Kind::sense: ccw.send(std::array<uint8_t, 2>{sense}); break;
    case Kind::sense_id: ccw.send(adapter_->identity()); break;
    case Kind::sense_command_byte: ccw.send(std::array{adapter_->open_command(*this)}); break;
    case Kind::read_configuration:
    case Kind::invalid: return unit_check(sense::command_reject);
    default: return status::done | status::immediate | status::any_length;
    }
    return status::done | status::any_length;
}

Outcome PacketDevice::read(Ccw& ccw) {
    const auto block = adapter_->read(*this, ccw.chains_data() ? usual_buffer_size : ccw.count());
    if (!block) {
        return adapter_->is_up() ? status::wait : unit_check(sense::peer_gone);
    }
    ccw.send(*block);
    return status::done;
}

Outcome PacketDevice::write(Ccw& ccw) {
    if (!adapter_->is_up()) {
        return unit_check(sense::peer_gone);
    }
    block_.resize(longest_block);
    const size_t size = ccw.receive_up_to(block_);
    if (!ccw.transfer_failed()) {
        adapter_->write(*this, lan::Bytes{block_}.first(size));
    }
    return status::done;
}

Outcome PacketDevice::unit_check(uint8_t cause) {
    sense_ = cause;
    return status::done | status::unit_check | status::any_length;
}

void PacketDevice::reset() {
    sense_ = 0;
    adapter_->reset();
}

void PacketDevice::transfer_state(Archive& archive) {
    archive(sense_);
    adapter_->transfer_state(archive);
}

} // namespace alcides::ctc
