-- The twin of pipeline.intj.
---@param items integer[]
---@param fn fun(item: integer): integer
---@return integer[]
local function map(items, fn)
  local result = {}
  for i = 1, #items do result[i] = fn(items[i]) end
  return result
end

---@param items integer[]
---@param fn fun(item: integer): boolean
---@return integer[]
local function filter(items, fn)
  local result = {}
  for i = 1, #items do
    if fn(items[i]) then result[#result + 1] = items[i] end
  end
  return result
end

---@param items integer[]
---@param total integer
---@param fn fun(item: integer, total: integer): integer
---@return integer
local function reduce(items, total, fn)
  for i = 1, #items do total = fn(items[i], total) end
  return total
end

---@param from integer
---@param to integer
---@return integer[]
local function range(from, to)
  local result = {}
  for n = from, to - 1 do result[#result + 1] = n end
  return result
end

local numbers = range(0, 10000)

---@param round integer
---@return integer
local function score(round)
  local scaled = map(numbers, function(n) return n * 3 + round end)
  local even = filter(scaled, function(n) return n % 2 == 0 end)
  return reduce(even, 0, function(n, total) return total + n % 1000 end)
end

print(reduce(map(range(0, 800), score), 0, function(n, total) return total + n end))
