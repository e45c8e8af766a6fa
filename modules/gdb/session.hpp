// One debugger's visit. Each CPU is a thread, and all stop together. Everything here is [control].
#pragma once

#include <alcides/operations.hpp>

#include <set>

namespace alcides::gdb {

class Session {
public:
    // Stops the CPUs, and at the end lets those go on that were running.
    Session();
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;
    ~Session();

    // No answer while the machine runs; `check_for_stop` gives it later.
    std::optional<std::string> answer(std::string_view packet);
    std::optional<std::string> check_for_stop();

    [[nodiscard]] bool running() const { return running_; }

private:
    std::optional<std::string> obey(char verb, std::string_view operands);
    [[nodiscard]] std::string query(std::string_view text) const;
    [[nodiscard]] std::string read_storage(std::string_view operands) const;
    void write_storage(std::string_view operands) const;
    void choose_cpu(std::string_view operands);

    void resume();
    void step();
    void stop_all();
    std::string halt(unsigned signal, std::string_view detail = {});

    uint32_t cpu_ = 0;                    // for registers and storage
    std::optional<uint32_t> cpu_to_step_; // if not that one
    std::set<uint32_t> cpus_to_resume_;   // those that this session stopped
    bool running_ = false;
    bool has_run_ = false;
};

} // namespace alcides::gdb
