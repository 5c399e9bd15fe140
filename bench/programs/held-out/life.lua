-- The twin of life.intj.
local size = 64

---@param board integer[]
---@param x integer
---@param y integer
---@return integer
local function cell(board, x, y)
  return board[(x + size) % size + size * ((y + size) % size) + 1]
end

---@param board integer[]
---@param x integer
---@param y integer
---@return integer
local function column(board, x, y)
  return cell(board, x, y - 1) + cell(board, x, y) + cell(board, x, y + 1)
end

---@param board integer[]
---@return integer[]
local function generation(board)
  local following = {}
  for place = 0, size * size - 1 do
    local x, y = place % size, place // size
    local around = column(board, x - 1, y) + column(board, x, y) + column(board, x + 1, y)
    following[place + 1] = around == 3 and 1 or around == 4 and board[place + 1] or 0
  end
  return following
end

local board = {}
for place = 0, size * size - 1 do
  board[place + 1] = place * place * place % 11 < 4 and 1 or 0
end
for _ = 1, 400 do board = generation(board) end
local population = 0
for _, alive in ipairs(board) do population = population + alive end
print(population)
