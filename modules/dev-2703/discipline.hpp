// The rules by which a line frames and codes its data.
#pragma once

#include "circuit.hpp"

namespace alcides::lines {

namespace command {
inline constexpr uint8_t write = 0x01;
inline constexpr uint8_t read = 0x02;
inline constexpr uint8_t no_operation = 0x03;
inline constexpr uint8_t sense = 0x04;
inline constexpr uint8_t prepare = 0x06;
inline constexpr uint8_t poll = 0x09;
inline constexpr uint8_t inhibit = 0x0A; // a read with no timeout
inline constexpr uint8_t send_break = 0x0D;
inline constexpr uint8_t search = 0x0E;
inline constexpr uint8_t address_prepare = 0x1E;
inline constexpr uint8_t set_mode = 0x23;
inline constexpr uint8_t enable = 0x27;
inline constexpr uint8_t dial = 0x29;
inline constexpr uint8_t disable = 0x2F;
inline constexpr uint8_t sense_id = 0xE4;
} // namespace command

namespace sense {
inline constexpr uint8_t command_reject = 0x80;
inline constexpr uint8_t intervention_required = 0x40;
inline constexpr uint8_t data_check = 0x08;
inline constexpr uint8_t lost_data = 0x02;
inline constexpr uint8_t timeout = 0x01;
} // namespace sense

// Lines never indicate incorrect length: no message has a length known beforehand.
inline constexpr Outcome done = status::done | status::any_length;

// What a discipline needs of its line.
class Line : public Device {
public:
    using Device::Device;

    virtual Circuit& circuit() = 0;
    virtual Outcome unit_check(uint8_t cause) = 0;

    // Starts the clock, unless it runs. Whatever arrives, and the end of the command, stop it.
    virtual bool has_timed_out(Timeout timeout) = 0;
    virtual void stop_clock() = 0;
};

class Discipline {
public:
    // A peer that sends more than this unread is held back.
    static constexpr size_t input_limit = size_t{128} << 10;

    Discipline(Line& line, const Options& options) : line_(line), options_(options) {}
    Discipline(const Discipline&) = delete;
    Discipline& operator=(const Discipline&) = delete;
    virtual ~Discipline() = default;

    // A command of an enabled line. Nothing for one that the discipline lacks.
    virtual std::optional<Outcome> execute(Ccw& ccw) = 0;

    virtual void set_mode(uint8_t /*mode*/) {}
    virtual void on_connected() = 0;
    virtual void on_received(ByteView bytes) = 0;
    virtual void on_break() {}
    virtual void end_program() {}
    virtual void transfer_state(Archive& /*archive*/) {}

    [[nodiscard]] bool has_room() const { return input_.size() < input_limit; }

protected:
    // For a command that has not got what it needs.
    Outcome wait_for_input(Timeout timeout) {
        if (!line_.circuit().is_connected()) {
            return line_.unit_check(sense::intervention_required);
        }
        return line_.has_timed_out(timeout) ? line_.unit_check(sense::timeout) : status::wait;
    }

    // Why a write cannot start, if it cannot.
    std::optional<Outcome> obstacle() {
        if (!line_.circuit().is_connected()) {
            return line_.unit_check(sense::intervention_required);
        }
        return line_.circuit().is_congested() ? std::optional{status::wait} : std::nullopt;
    }

    static Bytes data_of(Ccw& ccw) {
        Bytes data(ccw.chains_data() ? input_limit : ccw.count());
        data.resize(ccw.receive_up_to(data));
        return data;
    }

    void consume(size_t size) {
        input_.erase(input_.begin(), input_.begin() + static_cast<ptrdiff_t>(size));
    }

    Line& line_;
    const Options& options_;
    Bytes input_;
};

std::unique_ptr<Discipline> make_bisync(Line& line, const Options& options);
std::unique_ptr<Discipline> make_start_stop(Line& line, const Options& options);

} // namespace alcides::lines
