// A source's AUX transfers, with the retries that the standard and real sinks call for.
// Each is false if the sink refused, or never served the request.
#pragma once

#include "edp/source/source.h"
#include "panel/edid.h"

// At most 16 bytes.
bool ps_dpcd_read(struct ps_edp_source *source, uint32_t address, uint8_t *bytes, size_t count);
bool ps_dpcd_write(struct ps_edp_source *source, uint32_t address, const uint8_t *bytes,
                   size_t count);
bool ps_dpcd_write_byte(struct ps_edp_source *source, uint32_t address, int value);

// The base block and its extensions, by the steps that Linux takes. Gives the bytes read.
size_t ps_aux_read_edid(struct ps_edp_source *source, uint8_t edid[PS_EDID_MAX]);
