#include "session.hpp"

#include "../attached_volume.hpp"

#include "disk/identity.hpp"
#include "disk/track.hpp"

namespace alcides::disk::shared {
namespace {

using namespace std::chrono_literals;

// A client that has begun a channel program keeps all others waiting, so it may not stall.
constexpr auto active_patience = 120s;
constexpr auto greeting_patience = 30s;
constexpr auto between_attempts = 2ms;

constexpr uint8_t ended = ALC_CHANNEL_END | ALC_DEVICE_END;

std::atomic<System> last_system = this_system;

Message refusal(uint8_t code, std::string_view cause) {
    Message message{code, 0, 0, 0, {cause.begin(), cause.end()}};
    message.data.push_back(0);
    return message;
}

Message answer_with(Buffer data) { return {reply::ok, 0, 0, 0, std::move(data)}; }

template <class Number> Message answer_number(Number number) {
    Buffer bytes(sizeof number);
    store_big(bytes.data(), number);
    return answer_with(bytes);
}

class Session {
public:
    Session(const Link& link, const std::string& peer) : link_(link), peer_(peer) {}
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;

    ~Session() {
        if (volume_ != nullptr) {
            guarded([&] { volume_->dismiss(system_); });
        }
    }

    void run() {
        while (!done_) {
            Message message = link_.receive(volume_ == nullptr ? Patience{greeting_patience}
                                            : active_          ? Patience{active_patience}
                                                               : std::nullopt);
            Message answer = volume_ != nullptr ? respond(message) : greet(message);
            answer.device = message.device;
            answer.client = client_;
            link_.send(answer);
        }
    }

private:
    Message greet(const Message& message) {
        done_ = true;
        if (message.code != request::connect) {
            return refusal(reply::not_connected, "the first request must be to connect");
        }
        if (bits(message.flags, 0, 3) != bits(protocol_version, 0, 3)) {
            return refusal(reply::wrong_version, "the protocol is of another version");
        }
        const auto volumes = all_volumes();
        const auto found = std::ranges::find(volumes, message.device, &AttachedVolume::address);
        if (found == volumes.end()) {
            return refusal(reply::no_device, "no disk has that device number");
        }
        done_ = false;
        volume_ = *found;
        client_ =
            message.client != 0 ? message.client : static_cast<uint16_t>(system_ % UINT16_MAX + 1);
        log("HHC54062I", "{} is shared with {}", volume_->name(), peer_);
        Message answer = answer_number(client_);
        answer.flags = protocol_version;
        return answer;
    }

    Message respond(Message& message) {
        if (volume_->is_closed()) {
            fail("its device has been detached");
        }
        switch (message.code) {
        case request::disconnect: done_ = true; return {};
        case request::start:
        case request::resume: return start(message.flags);
        case request::query: return answer_query(message.flags);
        case request::compress:
            level_ = std::min<uint8_t>(bits(message.flags, 4, 7), 9);
            return answer_number(uint16_t{level_});
        default: break;
        }
        return active_ ? respond_in_program(message)
                       : refusal(reply::not_active, "no channel program has been started");
    }

    Message respond_in_program(Message& message) {
        switch (message.code) {
        case request::end:
        case request::suspend:
            volume_->end(system_);
            active_ = false;
            return {};
        case request::reserve: volume_->reserve(system_, DISK_RESERVE); return {};
        case request::release: volume_->reserve(system_, DISK_RELEASE); return {};
        case request::read: return transfer([&] { return read(message); });
        case request::write:
        case request::compressed_write: return transfer([&] { return write(message); });
        case request::sense: return sense();
        default: return refusal(reply::invalid, "there is no such request");
        }
    }

    // The client is told to forget all that it has read, if anyone else has written since.
    Message start(uint8_t flags) {
        AlcResult result = ALC_OK;
        while (!active_ && (result = volume_->begin(system_, true)) == DISK_BUSY) {
            if ((flags & request::no_wait) != 0) {
                return {reply::busy};
            }
            if (link_.stirs_within(between_attempts)) {
                fail("it gave up waiting for the device");
            }
        }
        if (result == ALC_FAILED) {
            return refusal(reply::no_device, "the device is not ready");
        }
        active_ = true;
        return {result == DISK_CHANGED ? reply::purge : reply::ok};
    }

    Message answer_query(uint8_t question) {
        if (unit_count(volume_->shape()) == 0 && !active_) { // it is on yet another server
            start(0);
            volume_->end(system_);
            active_ = false;
        }
        const Shape shape = volume_->shape();
        switch (question) {
        case query::characteristics: return answer_with(device_characteristics(shape));
        case query::identification: return answer_with(sense_identification(shape));
        case query::used: return answer_number(shape.fixed_block ? shape.blocks : shape.cylinders);
        case query::cylinders: return answer_number(shape.cylinders);
        case query::origin: return answer_number(shape.first_block);
        case query::blocks: return answer_number(shape.blocks);
        case query::block_size: return answer_number(shape.fixed_block ? block_size : 0);
        default: return refusal(reply::invalid, "there is no such query");
        }
    }

    template <class Action> Message transfer(Action action) {
        try {
            return action();
        } catch (const Error& error) {
            log("HHC54063E", "{} equipment check for {}: {}", volume_->name(), peer_, error.what());
            return {reply::io_error, ended | ALC_UNIT_CHECK};
        }
    }

    // A minidisk's groups can hold blocks of its neighbours, which are not the client's to have.
    [[nodiscard]] uint32_t first_own_byte(uint32_t unit) const {
        const Shape shape = volume_->shape();
        if (unit >= unit_count(shape) || unit < shape.first_block / blocks_per_group) {
            fail("there is no track or block group {}", unit);
        }
        const bool is_first = unit == shape.first_block / blocks_per_group;
        return is_first ? shape.first_block % blocks_per_group * block_size : 0;
    }

    Message read(const Message& message) {
        if (message.data.size() < sizeof(uint32_t)) {
            fail("the request names no track");
        }
        const auto unit = load_big<uint32_t>(message.data.data());
        const uint32_t first = first_own_byte(unit);
        const Shape shape = volume_->shape();
        Message answer = answer_with(Buffer(size_of_unit(shape, unit)));
        volume_->read(unit, first, Bytes{answer.data}.subspan(first), true);
        if (!shape.fixed_block) {
            const auto length = track_length(answer.data);
            if (!length) {
                fail("{} is damaged in {}", unit_name(shape, unit), volume_->image().name());
            }
            answer.data.resize(*length);
        }
        if (answer.compress(level_, 0)) {
            answer.code = reply::compressed;
        }
        return answer;
    }

    Message write(Message& message) {
        if (message.code == request::compressed_write) {
            message.expand();
        }
        if (message.data.size() < write_prefix_size) {
            fail("the request names no track");
        }
        const auto offset = load_big<uint16_t>(message.data.data());
        const auto unit = load_big<uint32_t>(&message.data[2]);
        if (offset < first_own_byte(unit)) {
            fail("the write begins before the minidisk");
        }
        volume_->write(unit, offset, ConstBytes{message.data}.subspan(write_prefix_size));
        return {};
    }

    static Message sense() {
        constexpr uint8_t equipment_check = 0x10;

        Message answer{reply::ok, ended, 0, 0, Buffer(32)};
        answer.data[0] = equipment_check;
        return answer;
    }

    const Link& link_;
    const std::string& peer_;
    const System system_ = ++last_system;
    std::shared_ptr<AttachedVolume> volume_;
    uint16_t client_ = 0;
    uint8_t level_ = 0;
    bool active_ = false;
    bool done_ = false;
};

} // namespace

void serve(const Link& link, const std::string& peer) {
    if (guarded([&] { Session{link, peer}.run(); }) != ALC_OK) {
        log("HHC54064W", "The shared-device client {} is gone: {}", peer,
            host->messages->last_failure());
    }
    link.interrupt();
}

} // namespace alcides::disk::shared
