#include "card.hpp"

namespace alcides::qeth {
namespace {

constexpr uint16_t usual_mtu = 1500;

} // namespace

// Keywords with a value each, and the flags of all adapters.
struct Card::Operands {
    lan::LinkOptions link;
    uint8_t channel_path = 0;

    explicit Operands(const Arguments& arguments) : link({arguments.begin(), arguments.end()}) {
        const std::vector<std::string>& words = link.operands;
        if (words.size() == 1 && !same_word(words[0], "debug")) {
            link.interface = words[0];
            return;
        }
        for (size_t index = 0; index < words.size(); ++index) {
            const std::string& keyword = words[index];
            if (same_word(keyword, "debug")) {
                link.debug = true;
            } else {
                take(keyword, ++index < words.size() ? words[index] : "");
            }
        }
        if (link.guest) {
            link.routes.push_back({*link.guest, link.netmask});
        }
    }

    void take(std::string_view keyword, std::string_view value) {
        enum Keyword : uint8_t { ifname, iface, ipaddr, netmask, hwaddr, mtu, chpid, ipaddr6 };
        const size_t choice =
            choose("QETH option", keyword,
                   {"ifname", "iface", "ipaddr", "netmask", "hwaddr", "mtu", "chpid", "ipaddr6"});
        if (value.empty()) {
            fail("{} needs a value", keyword);
        }
        switch (choice) {
        case ifname: link.interface = value; break;
        case iface: link.device = value; break;
        case ipaddr: take_address(Option{value, '/'}); break;
        case netmask: link.netmask = lan::parse_ipv4(keyword, value); break;
        case hwaddr: link.mac = lan::parse_mac(value); break;
        case mtu: link.mtu = static_cast<uint32_t>(decimal(keyword, value, 576, 9000)); break;
        case chpid:
            channel_path = static_cast<uint8_t>(hexadecimal(keyword, value, UINT8_MAX));
            break;
        default: log("HHC60040W", "ipaddr6 has no effect; give the guest its address itself");
        }
    }

    void take_address(const Option& address) {
        link.guest = lan::parse_ipv4("ipaddr", address.name);
        if (!address.value.empty()) {
            link.netmask = lan::mask_of(decimal("the prefix length", address.value, 0, 32));
        }
    }
};

Card::Card(const Device& first, const Arguments& arguments) : Card(first, Operands{arguments}) {}

Card::Card(const Device& first, const Operands& operands)
    : first_number_(first.number()), channel_path_(operands.channel_path),
      settings_{.burned_in = operands.link.mac.value_or(
                    lan::made_up_mac(operands.link.guest.value_or(first.number())))},
      control_(settings_,
               operands.link.mtu != 0 ? static_cast<uint16_t>(operands.link.mtu) : usual_mtu),
      port_(settings_, [this](Bytes frame) { link_.send(frame); }),
      packets_([this](bool full) { link_.set_receiving(!full); }),
      link_(first.name(), lan::Layer::ethernet, operands.link,
            [this](Bytes frame) { receive(frame); }) {}

lan::Inbox& Card::replies_for(const Device& device) {
    return replies_.at(static_cast<uint16_t>(device.number() - first_number_) % device_count);
}

void Card::write(const Device& device, Bytes block) {
    const std::scoped_lock lock(mutex_);
    if (Control::is_activation(block)) {
        lan::Inbox& replies = replies_for(device);
        if (Control::is_for_reading(block)) {
            reading_index_ = static_cast<size_t>(&replies - replies_.data());
        }
        replies.clear();
        replies.add(control_.activate(block));
    } else if (const auto replies = control_.answer(block)) {
        for (const Packet& reply : *replies) {
            replies_.at(reading_index_).add(reply);
        }
    } else {
        link_.count_dropped();
    }
}

std::optional<Packet> Card::read(Device& device) {
    auto replies = replies_for(device).take(device, 0, 0);
    return replies.empty() ? std::nullopt : std::optional{std::move(replies[0].bytes)};
}

bool Card::establish(Bytes record) {
    const std::scoped_lock lock(mutex_);
    queues_ = Queues::described_by(record);
    packets_.clear();
    return queues_.has_value();
}

std::optional<Outcome> Card::serve_queues(Device& device) {
    const std::scoped_lock lock(mutex_);
    if (!queues_) {
        return std::nullopt;
    }
    active_ = &device;
    owes_interruption_ |= deliver_input(device, queues_->input);
    return std::exchange(owes_interruption_, false) ? status::interrupt : status::wait;
}

bool Card::deliver_input(Device& device, Queue& queue) {
    bool delivered = false;
    while (const size_t room = queue.room()) {
        std::vector<Packet> packets;
        for (lan::Inbox::Entry& entry : packets_.take(device, room, 0)) {
            packets.push_back(std::move(entry.bytes));
        }
        if (packets.empty()) {
            break;
        }
        if (packets[0].size() > room) {
            link_.count_dropped();
            continue;
        }
        queue.fill(packets);
        delivered = true;
    }
    return delivered;
}

bool Card::send_output(uint32_t device_number, uint32_t queue_mask) {
    constexpr size_t one_ring = 128; // a guest on another CPU could keep priming for ever
    const std::scoped_lock lock(mutex_);
    if (active_ == nullptr || active_->number() != device_number || !queues_) {
        return false;
    }
    for (unsigned index = 0; index < queues_->output_count; ++index) {
        for (size_t count = 0; bit(queue_mask, index) && count < one_ring; ++count) {
            const auto buffer = queues_->output.at(index).drain(owes_interruption_);
            if (!buffer) {
                break;
            }
            if (buffer->empty() || !port_.send(*buffer)) {
                link_.count_dropped();
            }
        }
    }
    if (owes_interruption_) {
        active_->wake();
    }
    return true;
}

bool Card::look_at_input(uint32_t device_number) {
    const std::scoped_lock lock(mutex_);
    if (active_ == nullptr || active_->number() != device_number) {
        return false;
    }
    if (!packets_.empty()) {
        active_->wake();
    }
    return true;
}

void Card::receive(Bytes frame) {
    const std::scoped_lock lock(mutex_);
    const auto packet = port_.receive(frame);
    if (!packet || active_ == nullptr) {
        return;
    }
    // Behind other packets, it has to wait until the guest signals that there are buffers.
    const bool is_first = packets_.empty();
    if (!packets_.add(*packet)) {
        link_.count_dropped();
    } else if (is_first) {
        active_->wake();
    }
}

void Card::release(const Device& device) {
    const std::scoped_lock lock(mutex_);
    replies_for(device).forget(device);
    packets_.forget(device);
    if (active_ == &device) {
        active_ = nullptr;
        packets_.clear();
    }
}

void Card::reset() {
    const std::scoped_lock lock(mutex_);
    control_.reset();
    queues_.reset();
    for (lan::Inbox& replies : replies_) {
        replies.clear();
    }
}

void Card::transfer_state(Archive& archive) {
    const std::scoped_lock lock(mutex_);
    archive(reading_index_, queues_, owes_interruption_);
    settings_.transfer_state(archive);
    control_.transfer_state(archive);
    packets_.transfer_state(archive);
    for (lan::Inbox& replies : replies_) {
        replies.transfer_state(archive);
    }
}

std::string Card::describe() const {
    const std::scoped_lock lock(mutex_);
    return fmt::format(
        "{} {}", settings_.started ? fmt::format("layer {}", settings_.layer_2 ? 2 : 3) : "stopped",
        link_.describe());
}

} // namespace alcides::qeth
