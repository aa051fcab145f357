-- nvim --clean --headless -l test/lsp/neovim.lua
-- Sets Neovim up with the lines of docs/editors.md, reads a development, and repairs a step.

local manual = table.concat(vim.fn.readfile('docs/editors.md'), '\n')
for lines in manual:gmatch('```lua\n(.-)```') do
  assert(loadstring(lines))()
end
vim.lsp.config('ogonek', { cmd = { 'node', vim.fn.fnamemodify('dist/ogonek.js', ':p'), 'lsp' } })

local function await(what, holds)
  assert(vim.wait(60000, holds, 10), 'waited in vain for ' .. what)
end
local function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n')
end
local function go_to(words)
  assert(vim.fn.search('\\V' .. words, 'cw') > 0, 'the file has no ' .. words)
  vim.api.nvim_exec_autocmds('CursorMoved', { buffer = 0 })
end

local path = vim.fn.tempname() .. '.ced'
vim.fn.writefile(vim.fn.readfile('test/scripts/Hoare.ced'), path)
vim.cmd.edit(path)
await('the server', function() return #vim.lsp.get_clients({ bufnr = 0 }) > 0 end)
vim.cmd.Goals()
local pane = vim.fn.winbufnr(2)

for _, step in ipairs({
  { 'intro s u h p', 'h : Run (seq c d) s u' },
  { 'apply second t u right', 'right : Run d t u' },
  { 'exact first s t left p', ': Q t\n\n-- Afterwards\nNo goals.' },
}) do
  go_to(step[1])
  await('the goal at ' .. step[1], function() return text(pane):find(step[2], 1, true) end)
end

-- The comment has the error lie after a character of two UTF-16 units and four bytes.
local line = vim.fn.line('.')
vim.fn.setline(line, '  exact {- 𝒌 -} firsst s t left p')
await('the error', function() return #vim.diagnostic.get(0) == 1 end)
local fault = vim.diagnostic.get(0)[1]
assert(vim.fn.getline(line):sub(fault.col + 1, fault.end_col) == 'firsst', vim.inspect(fault))
go_to('firsst')
vim.lsp.buf.code_action({
  apply = true,
  filter = function(action) return action.title == 'Write first for firsst' end,
})
await('the repair', function() return #vim.diagnostic.get(0) == 0 end)
assert(vim.fn.getline(line) == '  exact {- 𝒌 -} first s t left p')

go_to('first')
vim.lsp.buf.rename('former')
await('the rename', function() return select(2, text(0):gsub('former', '')) == 2 end)
print('Neovim has read and repaired a development.\n')
