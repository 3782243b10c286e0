#pragma once

#include "commands/serve/district/changeover.hpp"
#include "commands/serve/http/listener.hpp"
#include "commands/serve/http/messages.hpp"

namespace sitehazard {

/// What the server answers at each path. data/api/openapi.json describes them. Any thread may use it.
class Routes {
public:
    /// The changeover must outlive this. `say` hears of faults, in full.
    Routes(const Changeover& districts, AllowedHosts hosts, Changeover::Say say);

    /// Answers a request that needs no work, or is refused. Nothing for the others.
    [[nodiscard]] std::optional<WebReply> at_once(const WebRequest& request) const;
    [[nodiscard]] WebReply work(const WebRequest& request) const;

private:
    [[nodiscard]] WebReply health() const;

    const Changeover* districts_;
    AllowedHosts hosts_;
    Changeover::Say say_;
};

} // namespace sitehazard
