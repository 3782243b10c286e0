#pragma once

#include "report/browser.hpp"
#include "report/ridge_town.hpp"

#include <memory>

namespace sitehazard::testing {

/// The tests of a suite share one browser. Each ends by checking that its pages logged nothing and asked for nothing.
class InBrowser : public RidgeTown {
protected:
    static void TearDownTestSuite() { shared().reset(); }
    void SetUp() override { browser().resize(Browser::tall); }
    void TearDown() override { EXPECT_THAT(browser().take_faults(), ::testing::IsEmpty()); }

    static Browser& browser() { return *(shared() ? shared() : shared() = std::make_unique<Browser>()); }

private:
    static std::unique_ptr<Browser>& shared() {
        static std::unique_ptr<Browser> one;
        return one;
    }
};

} // namespace sitehazard::testing
