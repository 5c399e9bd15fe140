-- The twin of matrix.intj.
local size = 300

---@param seed integer
---@return integer[][]
local function matrix(seed)
  local rows = {}
  for i = 1, size do
    local row = {}
    for j = 1, size do row[j] = ((i - 1) * seed + j - 1) % 17 end
    rows[i] = row
  end
  return rows
end

---@param a integer[][]
---@param b integer[][]
---@return integer[][]
local function multiply(a, b)
  local rows = {}
  for i, row in ipairs(a) do
    local result = {}
    for j = 1, size do
      local total = 0
      for k = 1, size do total = total + row[k] * b[k][j] end
      result[j] = total
    end
    rows[i] = result
  end
  return rows
end

local total = 0
for _, row in ipairs(multiply(matrix(3), matrix(5))) do
  for _, n in ipairs(row) do total = total + n end
end
print(total)
