-- Drives "esorun lsp" with Neovim's own client, in every built-in language and two outside plugins. .ci/editors runs
-- it in an empty folder, with esorun and those plugins on PATH.
-- Each file has CRLF line ends and a character beyond 16 bits before the places that matter, and Neovim does all the
-- converting between its bytes and the protocol's positions.

local patience = 60000 -- milliseconds

-- In a case, a place is a line and the text that starts there.
local cases = {
  {
    file = "sum.justif",
    lines = { '~1? .0="😀", =20, !.5 :', "add up ~20? .5=7 :" },
    at = { 1, "20" }, hover = "index 20.*add up", definition = { 2, "20" }, references = 2,
    token = { 1, "20", "function" }, outline = "1 20",
    typed = '.9="😀", =2', completed = '.9="😀", =20',
    broken = { '.0="😀", !%,', ".1=,", "!1" }, errors = { { 1, "%," }, { 2, "," } },
  },
  {
    file = "greet.opp.justif",
    others = { ["say.opp"] = { "a library", "##:𝒮 1", "##:SAY(text) .0=text, >.0", "##:WRONG !%" } },
    lines = { "##<say\\.opp.", '.1="😀", SAY("hi")' },
    at = { 2, "SAY" }, hover = 'Stands for:.*%.0="hi", >%.0', definition = { 3, "SAY", "say.opp" }, references = 2,
    token = { 2, "SAY", "macro" }, outline = "",
    typed = '.2="😀", SA', completed = '.2="😀", SAY',
    broken = { "##<say\\.opp.", '.1="😀", WRONG,', "!;" }, errors = { { 2, "WRONG" }, { 3, ";" } },
  },
  {
    file = "count.just",
    lines = { "MAIN", "DEF 😀 3", "LABEL again // once more", "DECV 😀", "JMP 😀 again" },
    at = { 5, "again" }, hover = "LABEL again.*once more", definition = { 3, "again" }, references = 2,
    token = { 5, "again", "label" }, outline = "MAIN 😀 again",
    typed = "JMPZ 😀 ag", completed = "JMPZ 😀 again",
    broken = { "MAIN", "JMP 😀 nowhere", "PSUH 1" }, errors = { { 2, "nowhere" }, { 3, "PSUH" } },
  },
  {
    file = "clear.b",
    lines = { "😀 +++[", "😀 -]" },
    at = { 2, "]" }, hover = "Repeats while", definition = { 1, "[" }, references = 2,
    token = { 1, "+++", "number" }, outline = "[-]",
    typed = "😀 ", completed = "😀 +",
    broken = { "😀 ]", "😀 [" }, errors = { { 1, "]" }, { 2, "[" } },
  },
  {
    file = "marks.bfj",
    lines = { "😀 $ [", "😀 (] } # a+b" },
    at = { 2, "]" }, hover = "Repeats while", definition = { 1, "[" }, references = 2,
    token = { 2, "# a+b", "comment" }, outline = "mark 0 [(]",
    typed = "😀 ", completed = "😀 !",
    broken = { "😀 ] # [", "😀 [" }, errors = { { 1, "]" }, { 2, "[" } },
  },
  {
    file = "ape.ook",
    lines = { "😀 Ook! Ook?", "Ook! Ook! 😀 Ook? Ook!" },
    at = { 2, "Ook? Ook!" }, hover = "Repeats while", definition = { 1, "Ook! Ook?" }, references = 2,
    token = { 2, "Ook? Ook!", "keyword" }, outline = "[-]",
    typed = "😀 Oo", completed = "😀 Ook! Ook!",
    broken = { "😀 Ook? Ook!", "😀 Ook! Ook?" }, errors = { { 1, "Ook?" }, { 2, "Ook!" } },
  },
  {
    file = "main.intj",
    others = { ["shapes.intj"] = { "/// Of a square.", "/* 😀 */ area = (side =, * side side)" } },
    lines = { '#("shapes")', 'size = ["😀", shapes.area 3]' },
    at = { 2, "shapes.area" }, hover = "area side.*Of a square", definition = { 2, "area", "shapes.intj" }, references = 2,
    token = { 2, "shapes.area", "function" }, outline = "size",
    typed = '"😀" shapes.ar', completed = '"😀" shapes.area',
    broken = { '"😀" )', '"😀" 1=' }, errors = { { 1, ")" }, { 2, "1=" } },
  },
  {
    file = "loop.ws", -- an outside plugin that analyses, and offers nothing to complete
    lines = { "", "  \t", "😀", "😀 ", "\t" },
    at = { 4, " " }, hover = "jump @1", definition = { 1, "" }, references = 2,
    token = { 3, "😀", "comment" }, outline = "@1",
    broken = { "😀\t\t" }, errors = { { 1, "\t" } },
  },
  {
    file = "fish.df", -- an outside plugin that does not analyse
    lines = { "iiso" },
    broken = { "ii", "s😀" }, errors = { { 2, "😀" } },
  },
}

local function expect(what, got, want)
  assert(vim.deep_equal(got, want), string.format("%s: got %s, want %s", what, vim.inspect(got), vim.inspect(want)))
end

local function await(what, condition)
  assert(vim.wait(patience, condition, 10), "no " .. what)
end

-- column returns the byte, from 0, at which a place starts.
local function column(lines, place)
  return lines[place[1]]:find(place[2], 1, true) - 1
end

local function write(name, lines)
  vim.fn.writefile(vim.tbl_map(function(line) return line .. "\r" end, lines), name)
end

local function ask(method, params)
  local _, reply = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, patience)))
  expect(method .. "'s error", reply.error or reply.err, nil)
  return reply.result
end

local function cursor_params()
  return vim.lsp.util.make_position_params(0, "utf-16")
end

local function check_names(case)
  vim.api.nvim_win_set_cursor(0, { case.at[1], column(case.lines, case.at) })
  local hover = table.concat(vim.lsp.util.convert_input_to_markdown_lines(ask("hover", cursor_params()).contents), "\n")
  assert(hover:find(case.hover), "hover: " .. hover)

  local found, file = vim.lsp.util.locations_to_items(ask("definition", cursor_params()), "utf-16")[1], case.definition[3]
  expect("definition", { vim.fn.fnamemodify(found.filename, ":t"), found.lnum, found.col - 1 },
    { file or case.file, case.definition[1], column(file and case.others[file] or case.lines, case.definition) })

  local references = ask("references", vim.tbl_extend("error", cursor_params(), { context = { includeDeclaration = true } }))
  expect("references", #references, case.references)

  local names = vim.tbl_map(function(item) return (item.text:gsub("^%[%a+%] ", "")) end,
    vim.lsp.util.symbols_to_items(ask("documentSymbol", cursor_params()), 0, "utf-16"))
  expect("outline", table.concat(names, " "), case.outline)
end

-- Debian's Neovim may be too old to draw semantic tokens, so they are decoded here.
local function check_tokens(case, legend)
  local data, tokens, line, unit = ask("semanticTokens/full", cursor_params()).data, {}, 1, 0
  for i = 1, #data, 5 do
    line, unit = line + data[i], (data[i] == 0 and unit or 0) + data[i + 1]
    local text = case.lines[line]
    local from, to = vim.str_byteindex(text, unit, true), vim.str_byteindex(text, unit + data[i + 2], true)
    tokens[line .. " " .. text:sub(from + 1, to)] = legend[data[i + 3] + 1]
  end
  expect("token", tokens[case.token[1] .. " " .. case.token[2]], case.token[3])
end

local function check_completion(case)
  local last = #case.lines + 1
  vim.api.nvim_buf_set_lines(0, -1, -1, true, { case.typed })
  vim.api.nvim_win_set_cursor(0, { last, #case.typed })
  vim.lsp.util.apply_text_edits({ ask("completion", cursor_params()).items[1].textEdit }, vim.fn.bufnr(), "utf-16")
  expect("completion", vim.fn.getline(last), case.completed)
end

local function check_errors(case)
  local want = vim.tbl_map(function(place) return { place[1], column(case.broken, place) } end, case.errors)
  local function errors()
    return vim.tbl_map(function(d) return { d.lnum + 1, d.col } end, vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }))
  end
  vim.api.nvim_buf_set_lines(0, 0, -1, true, case.broken)
  vim.wait(patience, function() return vim.deep_equal(errors(), want) end, 10)
  expect("errors", errors(), want)
  vim.api.nvim_buf_set_lines(0, 0, -1, true, case.lines)
  await("end to the errors", function() return #vim.diagnostic.get(0) == 0 end)
end

local function main()
  vim.o.virtualedit, vim.o.hidden, vim.o.swapfile = "onemore", true, false
  local legend, exit_code
  local client = vim.lsp.start_client({
    cmd = { "esorun", "lsp" },
    on_init = function(_, result) legend = result.capabilities.semanticTokensProvider.legend.tokenTypes end,
    on_exit = function(code) exit_code = code end,
  })
  await("answer to initialize", function() return legend ~= nil end)
  for _, case in ipairs(cases) do
    io.write(case.file, "\n")
    for name, lines in pairs(case.others or {}) do
      write(name, lines)
    end
    write(case.file, case.lines)
    vim.cmd("silent edit " .. case.file)
    expect("line ends", vim.bo.fileformat, "dos")
    vim.lsp.buf_attach_client(0, client)
    if case.at then
      check_names(case)
      check_tokens(case, legend)
    else
      expect("hover", ask("hover", cursor_params()), nil)
    end
    if case.typed then
      check_completion(case)
    end
    check_errors(case)
  end
  vim.lsp.stop_client(client)
  await("exit", function() return exit_code ~= nil end)
  expect("exit code", exit_code, 0)
end

local passed, failure = xpcall(main, debug.traceback)
io.write(passed and "ok" or failure, "\n")
vim.cmd(passed and "qall!" or "cquit")
