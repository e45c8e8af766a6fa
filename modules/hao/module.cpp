#include "message_ids.hpp"
#include "rules.hpp"

#include <alcides/module.hpp>

namespace alcides::hao {

ALCIDES_MODULE(
        .name = "hao", .summary = "The automatic operator", .registration = [] {
            register_rules();
            register_message_ids();
        });

} // namespace alcides::hao
