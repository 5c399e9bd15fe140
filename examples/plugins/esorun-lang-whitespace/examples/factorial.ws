(Reads_numbers_up_to_a_negative_one_and_prints_the_factorial_of_each_by_recursion)label_next
   
push_0    
readn	
		push_0    
retrieve			dup 
 jn_done
			
call_factorial
 		 
printn	
 	push_10   	 	 
printc	
  jump_next
 
 
label_done
  	
end


label_factorial
  	 
dup 
 jz_one
	 		
dup 
 push_1   	
sub	  	call_factorial
 		 
mul	  
ret
	
label_one
  		
push_1   	
slide_1 	
 	
ret
	
