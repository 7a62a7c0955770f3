-- Edits order.proto through Neovim's own client. editors.sh runs this.
local TIMEOUT = 20000

local function wait_for(what, condition)
  assert(vim.wait(TIMEOUT, condition, 10), "there is no " .. what)
end

local function start()
  local is_ready = false
  local id = vim.lsp.start_client({
    cmd = { "cproto", "lsp" },
    root_dir = vim.loop.cwd(),
    on_init = function() is_ready = true end,
  })
  vim.lsp.buf_attach_client(0, id)
  wait_for("server", function() return is_ready end)
  return id
end

local function run()
  local id = start()

  -- Asks with the cursor at the start of the pattern.
  local function ask(method, pattern, more)
    assert(vim.fn.search(pattern, "cw") > 0, "there is no " .. pattern)
    local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(), more or {})
    local answer = vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, TIMEOUT)[id]
    return assert(answer.result, method .. " gave " .. vim.inspect(answer))
  end
  local function has_line(text) return vim.fn.search("\\V\\^" .. text .. "\\$", "cnw") > 0 end
  local function is_clean() return #vim.diagnostic.get(0) == 0 end

  assert(ask("definition", "Price total").uri:match("/proto/shop/price.proto$"))
  assert(ask("hover", "Order {").contents.value:match("What a customer has asked for"))
  local well_known = vim.uri_to_fname(ask("definition", "Timestamp placed").uri)
  assert(table.concat(vim.fn.readfile(well_known)):match("message Timestamp"))

  -- Neovim turns the range back into bytes, past a character of two UTF-16 units.
  vim.fn.append(vim.fn.search("placed_at", "w"), "  /* 😀 */ Sto stock = 4;")
  wait_for("diagnostic", function() return not is_clean() end)
  assert(vim.diagnostic.get(0)[1].col == #"  /* 😀 */ ")

  local item = ask("completion", "Sto\\zs stock").items[1]
  vim.lsp.util.apply_text_edits({ item.textEdit, item.additionalTextEdits[1] }, 0, "utf-16")
  assert(has_line('import "shop/stock.proto";'))
  wait_for("end to the diagnostic", is_clean)

  -- This Neovim watches no files.
  vim.fn.writefile({ 'syntax = "proto3";', "package shop;" }, "proto/shop/stock.proto")
  wait_for("diagnostic from the disk", function() return not is_clean() end)
  vim.fn.writefile({ 'syntax = "proto3";', "package shop;", "message Stock {}" }, "proto/shop/stock.proto")
  wait_for("end to that diagnostic", is_clean)

  vim.lsp.util.apply_workspace_edit(ask("rename", "Price total", { newName = "Cost" }), "utf-16")
  assert(has_line("  Cost total = 2;"))
  assert(vim.fn.getbufline("proto/shop/price.proto", 5)[1] == "message Cost {")
end

local is_passed, problem = pcall(run)
if not is_passed then
  print(problem)
  vim.cmd("cquit")
end
vim.cmd("qall!")
