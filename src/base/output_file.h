// Files that appear whole or not at all: each is written under another name and then renamed.
#pragma once

#include "base/error.h"

#include <stdio.h>

enum { PS_PATH_MAX = 4096 };

struct ps_output {
    FILE *file;
    char path[PS_PATH_MAX];
    char draft_path[PS_PATH_MAX + 32];
};

bool ps_output_open(struct ps_output *output, const char *path, struct ps_error *error);
// Closes the file and puts it in place. On failure the old file is untouched.
bool ps_output_commit(struct ps_output *output, struct ps_error *error);
// Does nothing if the output is not open.
void ps_output_discard(struct ps_output *output);

// Makes a folder and its parents, and checks that it can be written to.
bool ps_make_folder(const char *path, struct ps_error *error);

// Makes a folder, and keeps other processes that claim it waiting until this one ends.
bool ps_claim_folder(const char *path, struct ps_error *error);
// As ps_claim_folder, but it does not wait, and the claim can be given up. `lock` starts as -1.
bool ps_take_folder(const char *path, int *lock, struct ps_error *error);
void ps_release_folder(int *lock);

struct ps_path {
    char text[PS_PATH_MAX];
};
struct ps_path ps_path_in(const char *folder, const char *name);
