// What the length of a low on HPD means, by DisplayPort 1.1a.
#pragma once

#include "base/clock.h"

#define PS_HPD_GLITCH (250 * PS_US) // a source ignores a shorter low
#define PS_HPD_UNPLUG (2 * PS_MS)   // and takes a longer one than this as an unplug
// A sink's IRQ pulse is between these.
#define PS_HPD_SHORTEST_IRQ (500 * PS_US)
#define PS_HPD_LONGEST_IRQ (1000 * PS_US)
