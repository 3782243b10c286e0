#include "base/date.hpp"

#include "base/error.hpp"

#include <gtest/gtest.h>

namespace sitehazard {
namespace {

TEST(Dates, AreReadAsPeopleAndFormatsWriteThem) {
    for (const char* text : {"2026-03-04", "2026/03/04", "4/3/2026", "04.03.26", "4 March 2026", "4-Mar-26", "20260304",
                             "March 4, 2026", "4th Mar 2026", "2026-03-04T23:10:00Z", "4/03/2026 1:30 pm"}) {
        EXPECT_EQ(read_date(text), "2026-03-04") << text;
    }
    for (const char* text :
         {"", "soon", "2026", "3/31/2026", "2026-02-29", "46085", "4 Mars 2026", "1/1/99999999999"}) {
        EXPECT_THROW(read_date(text), ValueError) << text;
    }
    EXPECT_TRUE(could_be_month_first("4/3/2026"));
    EXPECT_FALSE(could_be_month_first("13/3/2026"));
    EXPECT_FALSE(could_be_month_first("2026-03-04"));
    EXPECT_EQ(days_after("2028-02-28", 2), "2028-03-01");
}

} // namespace
} // namespace sitehazard
