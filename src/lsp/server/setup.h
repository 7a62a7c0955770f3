// What the client and the server tell each other about themselves and the workspace.
#pragma once

#include "lsp/server/outbox.h"

RequestHandler lsp_initialize;

// Asks the client to tell of changes on the disk, if it can.
void setup_register_watchers(Session *session, Outbox *outbox);

// Notifications.
RequestHandler lsp_settings_changed, lsp_folders_changed, lsp_disk_changed;
