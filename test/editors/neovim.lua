-- Types an error, waits for it, applies the fix, and waits for it to go. Prints what it saw.
local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end
local function await(what, test)
  assert(vim.wait(120000, test, 50), 'never saw ' .. what)
  io.stdout:write(what .. '\n')
end

await('the old finding as a hint', function()
  return #vim.diagnostic.get(0, { severity = vim.diagnostic.severity.HINT }) == 1
end)
vim.cmd('/size =')
vim.cmd('normal! oowner: string = null;')
await('the new error', function()
  return #errors() == 1 and errors()[1].code == 'TS2322' and errors()[1].source == 'ng-strict'
end)
vim.api.nvim_win_set_cursor(0, { errors()[1].lnum + 1, errors()[1].col })
vim.lsp.buf.code_action({
  apply = true,
  filter = function(action)
    return action.isPreferred
  end,
})
await('no error', function()
  return #errors() == 0
end)
vim.cmd('write')
