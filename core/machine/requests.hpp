// The commands and calls that modules queue, and the threads that run them.
#pragma once

#include <alcides/abi/base.h>

#include <thread>

namespace alcides::machine {

// As in AlcOperationsTable.
bool request(AlcModule* owner, const char* line, uint32_t flags, uint64_t number);
void call_in_control(AlcModule* owner, AlcCallback callback, void* context);

// Under the command lock. Its commands still run.
void withdraw_calls(const AlcModule& owner);

// What is queued runs while this lives.
class RequestService {
public:
    RequestService();
    RequestService(const RequestService&) = delete;
    RequestService& operator=(const RequestService&) = delete;
    ~RequestService();

private:
    std::thread commands_;
    std::thread calls_;
};

} // namespace alcides::machine
