// The 1052 and 3215 console printer-keyboards, wherever their paper and keys are.
#pragma once

#include "terminal/terminal_device.hpp"

#include <deque>

namespace alcides::terminal {

class PrinterKeyboard : public TerminalDevice {
public:
    PrinterKeyboard(AlcDevice* handle, const Arguments& arguments);

    void end_program() override;
    void reset() override;
    void transfer_state(Archive& archive) override;

protected:
    static constexpr size_t most_line_characters = 4096;

    // The operator ends a line. These need the device's lock.
    void enter(std::string_view line);
    void press_request_key();
    void discard_input();

    void set_prompting(bool prompting) { prompting_ = prompting; }
    [[nodiscard]] bool prompting() const { return prompting_; }

    // Printable characters in the host's code, and '\n'.
    virtual void print(std::string_view text) = 0;
    virtual void sound_alarm() {}
    // The guest has begun to wait for a line.
    virtual void invite_input() = 0;
    [[nodiscard]] virtual bool congested() const { return false; }

private:
    Outcome perform(Ccw& ccw) final;
    Outcome write(Ccw& ccw, bool return_carrier);
    Outcome read(Ccw& ccw);

    // A command may also be waiting for the client to catch up.
    [[nodiscard]] bool reading() const { return waiting() && reading_; }

    std::deque<Bytes> lines_; // typed, and not yet read
    bool prompting_ = true;
    bool reading_ = false;
    bool more_to_announce_ = false;
};

} // namespace alcides::terminal
