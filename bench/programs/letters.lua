-- The twin of letters.intj.
---@param text string
---@return string
local function encode(text)
  local parts, start = {}, 1
  for i = 2, #text + 1 do
    if text:sub(i, i) ~= text:sub(start, start) then
      parts[#parts + 1] = (i - start) .. text:sub(start, start)
      start = i
    end
  end
  return table.concat(parts)
end

---@param text string
---@return boolean
local function is_palindrome(text)
  local i, j = 1, #text
  while i < j do
    if text:sub(i, i) ~= text:sub(j, j) then return false end
    i, j = i + 1, j - 1
  end
  return true
end

local total = 0
for n = 0, 199999 do
  local digits = tostring(n * n)
  total = total + #encode(digits) + (is_palindrome(digits) and 1000 or 0)
end
print(total)
