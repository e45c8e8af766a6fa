// A printer-keyboard whose operator is a telnet client.
#pragma once

#include "printer_keyboard.hpp"

namespace alcides::terminal {

class TelnetConsole final : public PrinterKeyboard, private SeatOwner {
public:
    TelnetConsole(AlcDevice* handle, const Arguments& arguments);

    void reinitialize(const Arguments& arguments) override;
    [[nodiscard]] std::string describe() const override;

private:
    [[nodiscard]] bool ready() const override { return connected_; }
    [[nodiscard]] bool congested() const override { return seat_.congested(); }
    void print(std::string_view text) override;
    void sound_alarm() override { print("\a"); }
    void invite_input() override;

    void on_connected(uint32_t cells) override;
    void on_disconnected() override;
    void on_received(ByteView bytes) override;
    void on_attention() override;
    void on_drained() override { wake(); }

    void press(char key);

    Seat seat_;
    bool connected_ = false;
    std::string line_;
    char previous_key_ = 0;
};

} // namespace alcides::terminal
