#define BOOST_TEST_MODULE quadloop
#include <boost/test/unit_test.hpp>
